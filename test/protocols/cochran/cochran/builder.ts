import { modelNumbered } from '../../../../src/protocols/cochran/cochran/models.js';
import { bytes } from '../../../../src/streams/bytes/bytes.js';
import { ringAddress } from '../../../../src/streams/memory/ring.js';
import { le16, le32, noisy, put, range, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export interface Plan {
  count: number;
  samples: number;
  /** How many bytes before the end of the ring the oldest dive begins. The default is at its start. */
  beforeWrap?: number;
  /** The numbers of the dives that were never closed. */
  unfinished?: number[];
}

const EVENTS = [
  0xa9, 0xb5, 0xbd, 0xbe, 0xc0, 0xc1, 0xc2, 0xc3, 0xc4, 0xc7, 0xc8, 0xcc, 0xcd, 0xce, 0xcf, 0xd0, 0xd3, 0xd6, 0xe1,
  0xe2, 0xe5, 0xee, 0xef, 0xf0, 0xf6,
];
/** These end a dive that was never closed. */
const LAST_EVENTS = [0xa8, 0xe3, 0xf3];

const depthChange = (dice: Dice, index: number, samples: number) =>
  index < samples / 2 ? dice.int(3, 5) : 0x40 | dice.int(0, 3);

/** A stay in deco, by the sample that each event precedes. */
const decoEvents = (data: () => number[]) => ({
  3: [0xc5, 0xab, ...data()],
  5: [0xab, ...data()],
  8: [0xad, ...data()],
  26: [0xad, ...data(), 0xd8],
});

function tmProfile(dice: Dice, samples: number) {
  if (dice.isSteady)
    return [dice.int(100, 170), dice.int(2, 9), ...range(samples).map((index) => (index < 5 ? 20 : 0))];
  const deco = decoEvents(() => []);
  return [
    dice.int(100, 170),
    dice.int(2, 9),
    ...range(samples).flatMap((index) => [
      ...(deco[index] ?? []),
      ...(dice.chance(0.2) ? [dice.pick([...EVENTS, ...LAST_EVENTS])] : []),
      ...(dice.chance(0.2) ? [0x80 | dice.pick([0, 0x10]) | dice.int(0, 2)] : []),
      samples > 100 ? dice.int(0, 1) * (index % 2 ? 0 : 1) : depthChange(dice, index, samples),
    ]),
  ];
}

function laterProfile(dice: Dice, samples: number, isEmc: boolean, events: number[]) {
  if (dice.isSteady) return range(samples).flatMap((index) => [index < 5 ? 20 : 0, 100, ...(isEmc ? [0] : [])]);
  const deco = decoEvents(() => [...le16(dice.int(0, 9)), ...le16(dice.int(0, 300))]);
  return range(samples).flatMap((index) => [
    ...(deco[index] ?? []),
    ...(dice.chance(0.2) ? [dice.pick(events)] : []),
    depthChange(dice, index, samples),
    dice.int(40, 140),
    ...(isEmc ? [dice.int(0, 254)] : []),
  ]);
}

function headerOf(dice: Dice, format: string, start: Date) {
  const ticks = le32(start.getTime() / 1000 - 694_242_000);
  const [year, month, day] = [
    dice.pick([start.getUTCFullYear() - 2000, 98]),
    start.getUTCMonth() + 1,
    Math.min(start.getUTCDate(), 28),
  ];
  const [hour, minute, second] = [start.getUTCHours(), start.getUTCMinutes(), dice.int(0, 59)];
  const minutes = le16(dice.int(5, 300));
  const [deepest, average] = [dice.int(200, 600), dice.int(50, 200)].map(le16);
  const fractions = (min: number, max: number) => range(2).flatMap(() => le16(dice.int(min * 256, max * 256)));
  const [surface, cold, warm, altitude] = [dice.int(40, 95), dice.int(40, 90), dice.int(90, 140), dice.int(0, 30)];
  const commander = {
    73: altitude,
    166: [...minutes, ...deepest, ...average],
    210: fractions(21, 50),
    232: [cold, warm],
  };
  switch (format) {
    case 'tm':
      // The minutes are also put where the reference looks for them.
      return noisy(dice, 90, {
        15: ticks,
        47: [...minutes, ...deepest, ...average],
        57: minutes,
        72: dice.int(1, 4),
        74: fractions(21, 50),
        82: [cold, surface],
      });
    case 'commander-1':
      return noisy(dice, 256, { ...commander, 8: ticks, 43: surface, 54: le16(dice.int(4, 30)) });
    case 'commander-2':
      return noisy(dice, 256, {
        ...commander,
        0: [minute, second, day, hour, year, month],
        45: surface,
        56: le16(dice.int(4, 30)),
      });
    default:
      return noisy(dice, 512, {
        0: [second, minute, hour, day, month, year],
        42: le16(dice.int(200, 2000)),
        55: surface,
        89: altitude,
        144: fractions(18, 50),
        164: fractions(0, 40),
        304: [...minutes, ...deepest],
        310: average,
        403: cold,
        407: warm,
      });
  }
}

/** A device's dives, newest first, with pointers that lay them out one after another. */
export function cochranDives(dice: Dice, number: number, { count, samples, beforeWrap = 0, unfinished = [] }: Plan) {
  const { format, entry, logbook, profiles } = modelNumbered(number)!;
  let position = profiles.end - beforeWrap;
  const pointer = () => le32(ringAddress(profiles, position) - logbook.address).slice(0, entry.pointerSize);
  const laid = range(count).map((index) => {
    const header = put(headerOf(dice, format, startOf(dice, index)), {
      [entry.numberAt]: le16(index),
      [entry.preludeAt]: pointer(),
    });
    const isUnfinished = unfinished.includes(index);
    if (format !== 'tm' && !unfinished.includes(index - 1)) position += dice.int(0, 60);
    const begin = position;
    put(header, { [entry.beginAt]: pointer() });
    const length = samples + dice.int(0, 3);
    const profile =
      format === 'tm'
        ? tmProfile(dice, length)
        : laterProfile(dice, length, format === 'emc', isUnfinished ? EVENTS : [...EVENTS, ...LAST_EVENTS]);
    const surfaceEvent = [0x02, ...range(format === 'emc' ? 19 : 17).map(() => 0x21)];
    if (isUnfinished) profile.push(...[[], [0xa8, 1, 2], [0xf3, 1, 2]][index % 3], ...surfaceEvent, ...surfaceEvent);
    position += profile.length;
    if (isUnfinished) header.fill(0xff, entry.endAt);
    else if (entry.endAt) put(header, { [entry.endAt]: pointer() });
    return { header, profile, begin };
  });
  const isOverwritten = (begin: number) => position - begin > profiles.end - profiles.begin;
  return laid.map(({ header, profile, begin }) => bytes(header, isOverwritten(begin) ? [] : profile)).reverse();
}

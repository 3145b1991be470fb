import { bytes, fromAscii, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, le32, noisy, put } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  start: Date;
  number: number;
  mode: number;
  samples: number;
  /** As `D01-5B`. From 6 on it writes the second format. */
  firmware: string;
  /** Adds what newer firmware might: a longer header, and a channel and an event of other types. */
  isNewer?: boolean;
}

const stampOf = (dice: Dice, start: Date) => [
  ...(dice.isUndated ? [0, 0, 0] : [start.getUTCFullYear() - 2000, start.getUTCMonth() + 1, start.getUTCDate()]),
  start.getUTCHours(),
  start.getUTCMinutes(),
  dice.int(0, 59),
];

const temperature = (dice: Dice) => le16(dice.reading(10, 300));

function firstFormat(dice: Dice, { start, number, mode, firmware }: Plan, surface: number, pressures: number[]) {
  const record = (type: number, pressure: number, rest: ArrayLike<number>) =>
    bytes(type, dice.bytes(1), le16(pressure), Array.from(rest));
  const records = pressures.flatMap((pressure) => {
    if (dice.isSteady) return [bytes(2, 0, le16(pressure), temperature(dice))];
    const alarm = dice.chance(0.2) ? [record(1, pressure, dice.bytes(4))] : [];
    if (firmware === 'D01-4C') {
      const values = [temperature(dice), le16(dice.int(0, 9)), [...le16(dice.int(1301, 5000)), ...dice.bytes(2)]];
      return [record(2, pressure, dice.pick(values)), ...alarm];
    }
    const others = [
      record(3, pressure, dice.bytes(2)),
      record(4, pressure, dice.bytes(4)),
      record(5, pressure, le16(dice.int(0, 120))),
    ];
    return [record(2, pressure, temperature(dice)), ...alarm, ...others.filter(() => dice.chance(0.2))];
  });
  const interval = dice.pick([1, 10, 20]);
  const header = noisy(dice, 156, {
    0: le32(number),
    4: mode,
    12: [...stampOf(dice, start), dice.int(0, 24)],
    20: le32(interval * pressures.length),
    24: le32(interval),
    28: le16(Math.max(...pressures)),
    32: temperature(dice),
    48: fromAscii(firmware),
    56: le32(surface),
  });
  return { header, profile: joinBytes(records) };
}

function secondFormat(dice: Dice, plan: Plan, surface: number, pressures: number[]) {
  const { start, mode, firmware, isNewer } = plan;
  const interval = dice.pick([1, 5, 10]);
  let [time, count] = [0, 0];
  const deco = () => [
    dice.reading(0, 7),
    ...le16(dice.reading(1, 5000)),
    ...le16(surface + 300),
    ...le16(dice.reading(0, 600)),
  ];
  const channels = [
    { type: 2, size: 2, divisor: dice.int(0, 4), value: () => le16(dice.reading(0, 12_000)) },
    { type: 0, size: 2, divisor: dice.int(1, 2), value: () => temperature(dice) },
    ...(isNewer ? [{ type: 5, size: 3, divisor: 2, value: () => dice.bytes(3) }] : []),
    { type: 1, size: 7, divisor: dice.int(1, 3), value: deco },
  ];
  const gap = () => {
    const missed = dice.int(1, 5);
    count += missed;
    return [...le16(missed), ...le32((time += missed * interval))];
  };
  const gas = () => [
    dice.int(0, 1),
    ...dice.pick([
      [21, 0],
      [32, 0],
      [18, 45],
    ]),
  ];
  const isLoop = mode === 3;
  const events = [
    { type: 8, size: 1, chance: 0.2, value: () => [dice.int(1, 31)] },
    { type: 7, size: 3, chance: 0.2, value: gas },
    ...(isNewer ? [{ type: 12, size: 2, chance: 0.2, value: () => dice.bytes(2) }] : []),
    { type: 9, size: isLoop ? 2 : 4, chance: isLoop ? 0.3 : 0, value: () => [dice.int(4, 14), dice.int(0, 255)] },
    { type: 10, size: 6, chance: 0.1, value: gap },
  ];
  const samples = pressures.map((pressure) => {
    time += interval;
    count++;
    const present = events.filter(({ chance }) => !dice.isSteady && dice.chance(chance));
    const mask = present.reduce((bits, { type }) => bits | (1 << type), 0);
    const happened = mask ? bytes(le16(mask), ...present.map(({ value }) => value())) : [];
    const due = channels.filter(({ divisor }) => divisor > 0 && count % divisor === 0);
    return bytes(le16(pressure), happened.length, happened, ...due.map(({ value }) => value()));
  });
  const size = isNewer ? 140 : 129;
  const header = noisy(dice, size, {
    2: [size, 1, mode, interval],
    7: dice.int(0, 4),
    12: [...stampOf(dice, start), dice.int(-48, 56)],
    19: le32(time),
    29: [...le16(Math.max(...pressures)), ...temperature(dice), ...le16(dice.pick(pressures))],
    35: fromAscii(firmware),
    43: [...temperature(dice), ...le16(surface)],
    127: [dice.int(20, 60), dice.int(60, 99)],
  });
  const tables = [
    [channels.length, ...channels.flatMap(({ type, size: each, divisor }) => [type, each, divisor])],
    [events.length, ...events.flatMap(({ type, size: each }) => [type, each])],
  ];
  return { header, profile: joinBytes([...tables, ...samples]) };
}

/** A dive of this header and profile, with the profile's size set. */
export const recordOf = (header: Uint8Array, profile: Uint8Array) =>
  bytes(put(header.slice(), { 8: le32(profile.length) }), profile);

export function excursionDive(dice: Dice, plan: Plan) {
  const surface = dice.int(850, 1030);
  const pressures = depths(dice, plan.samples).map((depth) => surface + Math.round(depth * 100));
  const { header, profile } = (plan.firmware < 'D01-6' ? firstFormat : secondFormat)(dice, plan, surface, pressures);
  return recordOf(header, profile);
}

import { bytes } from '../../../../src/streams/index.js';
import { depths, le16, le32, noisy, put, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

/** Offsets in the header. `blocks` is where the gases are, how many, and how many of them are diluents. */
export interface Shape {
  tag: number;
  start: number;
  isDateFirst?: boolean;
  duration: number;
  mode: number;
  interval: number;
  /** Of a header that has three bytes of oxygen in place of `blocks`. */
  size?: number;
  blocks?: [at: number, count: number, diluents?: number];
  firstGas?: number;
  hasSetpoint?: boolean;
  extraBlock?: boolean;
  modes: number[];
}

export const FIRST: Shape = {
  tag: 0x16629061,
  start: 0x11,
  duration: 0x0b,
  mode: 0x19,
  interval: 0x18,
  size: 0x3a,
  modes: [1, 0, 2],
};

interface Traits {
  start: Date;
  mode: number;
  samples: number;
}

const ALARMS = 0x15;

function gasesOf(dice: Dice, { blocks }: Shape) {
  if (dice.isSteady) return range(blocks?.[1] ?? 1).map(() => ({ oxygen: 21, helium: 0 }));
  if (!blocks) return range(dice.int(1, 3)).map(() => ({ oxygen: dice.int(21, 99), helium: 0 }));
  return range(blocks[1]).map(() => ({ oxygen: dice.int(10, 50), helium: dice.pick([0, dice.int(1, 50)]) }));
}

function headerOf(dice: Dice, shape: Shape, { start, mode, samples }: Traits, gases) {
  const [at = 0, count = 0, diluents = 0] = shape.blocks ?? [];
  const date = dice.isUndated
    ? [0, 0, 0, 0]
    : [...le16(start.getUTCFullYear()), start.getUTCMonth() + 1, start.getUTCDate()];
  const time = [start.getUTCHours(), start.getUTCMinutes(), dice.int(0, 59)];
  const header = noisy(dice, shape.size ?? at + 6 * count, {
    1: le32(shape.tag),
    9: le16(dice.int(800, 4600)),
    [shape.duration]: le16(samples + dice.int(1, 300)),
    [shape.start]: shape.isDateFirst ? [...date, ...time] : [...time, ...date],
    [shape.mode]: mode,
    [shape.interval]: dice.pick([1, 10, 20, 30]),
  });
  if (!shape.blocks) {
    return put(header, { 0x21: [...gases.map(({ oxygen }) => oxygen), dice.pick([0, 0xff]), 50].slice(0, 3) });
  }
  gases.forEach(({ oxygen, helium }, index) => put(header, { [at + 6 * index + 1]: [oxygen, helium] }));
  return put(header, { [shape.firstGas!]: mode === 5 ? 0x80 | dice.int(0, 2) : dice.int(0, count - diluents - 1) });
}

function eventOf(dice: Dice, shape: Shape, mode: number, gases) {
  const delay = dice.int(0, 9);
  const kind = dice.pick([2, 3, 3, 3, 3, 4, 5, 6]);
  if (kind === 2) return [2, dice.int(0, 255), delay];
  if (kind === 4) return [4, dice.int(0, 255), delay, ...le16(dice.pick([0xffff, dice.int(0, 719)]))];
  if (kind === 3 || ![1, 4, 5].includes(mode)) return [3, dice.int(0, ALARMS - 1) | dice.pick([0, 0x80]), delay];

  const diluents = shape.blocks?.[2] ?? 0;
  const index = dice.int(0, gases.length - 1);
  const { oxygen, helium } = gases[index];
  if (kind === 5 && helium === 0 && index >= diluents) return [5, oxygen, delay];
  const number = index < diluents ? 0x80 | index : index - diluents;
  return [6, number | (dice.int(0, 7) << 4), helium, oxygen, ...(shape.hasSetpoint ? [dice.int(5, 16)] : []), delay];
}

/** A dive of the d9 or vyper2 family. */
export function suuntoDive(dice: Dice, shape: Shape, traits: Traits) {
  const gases = gasesOf(dice, shape);
  const scale = (code: number) => (dice.int(0, 255) & ~0x1c) | (code << 2);
  const channels = [
    { type: 0x64, every: 1, scale: scale(6), value: (depth: number) => le16(Math.round(depth * 100)) },
    {
      type: 0x68,
      every: dice.int(0, 2),
      scale: scale(dice.pick([5, 6, 7])),
      value: () => le16(dice.chance(0.2) && !dice.isSteady ? 0xffff : dice.reading(3000, 22_000)),
    },
    { type: 0x74, every: dice.int(1, 3), scale: scale(dice.int(0, 4)), value: () => [dice.reading(-3, 30) & 0xff] },
  ].filter((_, place) => place === 0 || dice.chance(0.8));

  const gap = () => (dice.isSteady ? traits.samples : dice.int(1, Math.ceil(traits.samples / 6)));
  let due = gap();
  const opening = [1, 0, 0, ...le16(due)];
  const profile = depths(dice, traits.samples).flatMap((depth, index) => {
    const values = channels.flatMap(({ every, value }) => (every && index % every === 0 ? value(depth) : []));
    if (index + 1 !== due) return values;
    const events = range(dice.int(1, 4)).flatMap(() => eventOf(dice, shape, traits.mode, gases));
    const distance = gap();
    due += distance;
    return [...values, ...events, 1, ...le16(index + 1), ...le16(distance)];
  });
  return bytes(
    headerOf(dice, shape, traits, gases),
    [channels.length, dice.int(0, 255)],
    channels.flatMap((channel) => [channel.type, channel.every, channel.scale]),
    shape.extraBlock ? noisy(dice, 12, { 0: 2 }) : [],
    opening,
    profile,
  );
}

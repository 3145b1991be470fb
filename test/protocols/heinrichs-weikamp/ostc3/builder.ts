import { bytes, littleEndian } from '../../../../src/streams/bytes/bytes.js';
import { be16, depths, le16, noisy, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export interface Plan {
  isFourth: boolean;
  start: Date;
  number: number;
  version: number;
  firmware: number;
  mode: number;
  samples: number;
  /** `unwritten-ppo2` is the fault of some firmware; `foreign` is what is left when a profile has been overwritten. */
  profile?: 'marker-only' | 'foreign' | 'unwritten-ppo2';
}

const floats = (...values: number[]) => Array.from(new Uint8Array(Float32Array.from(values).buffer));

function eventBytes(dice: Dice, { isFourth, mode }: Plan) {
  const isLoop = mode === 1 || mode === 4;
  const mix = () => [dice.pick([21, 50]), dice.pick([0, 35])];
  const kinds: [number, () => number[]][] = [
    [0x0010, mix],
    [0x0020, () => [dice.int(1, isFourth && isLoop ? 10 : 5)]],
    [0x0040, () => [dice.int(70, 140)]],
    [0x0100, mix],
    [0x0200, () => le16(dice.int(0, 359) | dice.pick([0, 0x4000, 0x8000]))],
    [
      0x0400,
      () => (dice.chance(0.4) ? floats(47.77, 8.99) : floats(dice.int(-170, 170) + 0.25, dice.int(-80, 80) + 0.5)),
    ],
    [0x0800, () => le16(dice.int(0, 0x7fff))],
  ];
  const chosen = kinds.filter(() => dice.chance(0.25));
  const bits = chosen.reduce((all, [bit]) => all | bit, dice.int(0, 7));
  return [...(bits > 0xff ? [(bits & 0x7f) | 0x80, bits >> 8] : [bits]), ...chosen.flatMap(([, data]) => data())];
}

function profileOf(dice: Dice, plan: Plan) {
  const sensors = (size: number) =>
    dice.isSteady || dice.chance(0.2) ? range(size).map(() => 0) : Array.from(dice.bytes(size));
  const all: [type: number, size: number, write: (size: number) => number[]][] = [
    [0, 2, () => le16(dice.reading(20, 300))],
    [1, 2, () => [dice.isSteady ? 0 : dice.pick([0, 0, 6]), dice.reading(0, 240)]],
    [2, 1, () => [dice.reading(0, 99)]],
    [3, dice.pick([3, 9]), sensors],
    [4, 15, (size) => Array.from(noisy(dice, size))],
    [5, dice.pick([1, 2]), (size) => littleEndian(dice.reading(0, 100 * size), size)],
    [6, 2, () => le16(dice.reading(0, 3) * 70)],
  ];
  const isFaulty = plan.profile === 'unwritten-ppo2';
  const channels = all.map(([type, size, write]) => ({
    type,
    size,
    write,
    divisor: isFaulty ? [2, 2, 0, 1, 0, 0, 0][type] : dice.pick([0, 1, 2, 3, 6]),
  }));
  const samples = depths(dice, plan.samples).flatMap((depth, index) => {
    const events = !dice.isSteady && dice.chance(0.5) ? eventBytes(dice, plan) : [];
    const due = channels.filter(
      ({ type, divisor }) => divisor > 0 && (index + 1) % divisor === 0 && !(isFaulty && type === 3),
    );
    const extras = [...events, ...due.flatMap(({ size, write }) => write(size)), ...(index === 5 ? [0] : [])];
    return [...le16(Math.round(depth * 100)), extras.length | (events.length > 0 ? 0x80 : 0), ...extras];
  });
  return [
    dice.pick([2, 10]),
    channels.length,
    ...channels.flatMap(({ type, size, divisor }) => [type, size, divisor]),
    ...samples,
    0xfd,
    0xfd,
  ];
}

export function ostcDive(dice: Dice, plan: Plan) {
  const { start, isFourth, firmware } = plan;
  const body = plan.profile === 'marker-only' ? [0xfd, 0xfd] : [0, 0, 0, ...profileOf(dice, plan)];
  const length = body.length + (!isFourth && firmware < 93 ? 6 : 3);
  if (body.length > 2) body.splice(0, 3, ...littleEndian(length - (isFourth ? 3 : 0), 3));
  const first = dice.int(0, 5);
  const header = noisy(dice, 256, {
    0: [0xfa, 0xfa],
    8: [plan.version, ...littleEndian(length, 3)],
    12: [
      start.getUTCFullYear() - 2000,
      dice.isUndated ? 0 : start.getUTCMonth() + 1,
      start.getUTCDate(),
      start.getUTCHours(),
      start.getUTCMinutes(),
    ],
    17: [
      ...le16(dice.int(500, 9000)),
      ...le16(dice.int(5, 300)),
      dice.int(0, 59),
      ...le16(dice.int(-15, 280)),
      ...le16(dice.int(900, 1030)),
    ],
    28: range(5).flatMap((slot) =>
      dice.isSteady
        ? [21, 0, 0, Number(slot === 0)]
        : [dice.int(10, 55), dice.pick([0, 40]), dice.int(0, 60), slot === first ? 1 : dice.pick([0, 0, 2, 3])],
    ),
    48: (isFourth ? le16 : be16)(firmware),
    53: le16(dice.int(0, 60)),
    70: dice.pick([0, 2, 4, 9]),
    73: [
      ...le16(dice.int(300, 3000)),
      ...le16(dice.int(300, 18_000)),
      dice.int(20, 50),
      dice.int(60, 95),
      dice.int(0, isFourth ? 2 : 1),
    ],
    80: [...le16(plan.number), plan.mode],
    254: [0xfb, 0xfb],
  });
  return bytes(header, plan.profile === 'foreign' ? dice.bytes(body.length) : body);
}

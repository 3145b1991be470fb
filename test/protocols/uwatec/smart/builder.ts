import type { FormatName } from '../../../../src/protocols/uwatec/smart/models.js';
import { bytes } from '../../../../src/streams/index.js';
import { be16, depths, le16, le32, noisy, put, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export interface Plan {
  format: FormatName;
  /** In half seconds since 2000. */
  stamp: number;
  /** Gauge, open circuit, freedive. */
  mode: number;
  samples: number;
}

type Write = (value: number) => number[];

/** A first byte with the low `bits` of a value, and a pair of bytes with them. */
const small =
  (prefix: number, bits: number): Write =>
  (value) => [prefix | (value & (2 ** bits - 1))];
const wide =
  (prefix: number, bits: number): Write =>
  (value) =>
    be16((prefix << 8) | (value & (2 ** bits - 1)));
const byteAfter =
  (...prefix: number[]): Write =>
  (value) => [...prefix, value];
const wordAfter =
  (...prefix: number[]): Write =>
  (value) => [...prefix, ...be16(value & 0xffff)];

/** How a format writes a whole value, and (with `By`) a change. */
interface Writers {
  depth: Write;
  depthBy: Write[];
  temperature: Write;
  temperatureBy: Write[];
  repeat: Write;
  alarms: Write[];
  pressure?: Write[];
  pressureBy?: Write;
  remaining?: Write;
  remainingBy?: Write;
}

const PRO: Writers = {
  depth: wordAfter(0xfd),
  depthBy: [small(0, 7), wide(0xf0, 11)],
  temperature: wordAfter(0xfe),
  temperatureBy: [small(0x80, 6), wide(0xf8, 10)],
  repeat: small(0xc0, 5),
  alarms: [small(0xe0, 4)],
};
const ALADIN: Writers = { ...PRO, alarms: [...PRO.alarms, wide(0xff, 7)] };
const COM: Writers = {
  depth: wordAfter(0xff, 0x55),
  depthBy: [(change) => be16(((-(change & 3) & 0x7f) << 8) | (change & 0xff)), wide(0xf0, 11)],
  temperature: wordAfter(0xff, 0xd5),
  temperatureBy: [small(0xc0, 5), wide(0xf8, 10)],
  repeat: byteAfter(0xfe),
  alarms: [byteAfter(0xfd)],
  pressure: [wordAfter(0xff, 0x95)],
  pressureBy: wide(0xe0, 12),
  remaining: byteAfter(0xff, 0xe5),
  remainingBy: small(0x80, 6),
};
const TEC: Writers = {
  ...COM,
  temperature: wordAfter(0xff, 0x95),
  pressure: [wordAfter(0xff, 0xd5), wordAfter(0xff, 0xe5), wordAfter(0xff, 0xf5)],
  remaining: byteAfter(0xff, 0xf9),
};
const GALILEO: Writers = {
  depth: wordAfter(0xf1),
  depthBy: [small(0, 7)],
  temperature: wordAfter(0xf3),
  temperatureBy: [small(0xb0, 4)],
  repeat: small(0xc0, 4),
  alarms: [small(0xe0, 4), byteAfter(0xf0), byteAfter(0xf9)],
  pressure: [wordAfter(0xf4), wordAfter(0xf5), wordAfter(0xf6)],
  pressureBy: small(0xa0, 4),
  remaining: byteAfter(0xf2),
  remainingBy: small(0x80, 5),
};

interface Layout {
  size: number;
  writers: Writers;
  /** The offsets of the depth, the duration and the temperatures. */
  summary: number[];
  settings?: number;
  /** For each slot, the offsets of its oxygen and of its first and last pressure. */
  slots: number[][];
  /** For each byte of alarms that names the gas, the mask. */
  gasBits?: Record<number, number>;
}

const [EARLY, LATE] = [
  [18, 20, 22],
  [22, 26, 28, 30, 32],
];
const LAYOUTS: Record<FormatName, Layout> = {
  pro: { size: 92, writers: PRO, summary: EARLY, slots: [[24]] },
  com: { size: 100, writers: COM, summary: EARLY, slots: [[24, 30, 32]] },
  tec: { size: 132, writers: TEC, summary: EARLY, slots: range(3).map((n) => [28 + 2 * n, 34 + 4 * n, 36 + 4 * n]) },
  aladinTec: { size: 108, writers: ALADIN, summary: [22, 24, 26, 28, 32], settings: 52, slots: [[30]] },
  aladinTec2g: {
    size: 116,
    writers: ALADIN,
    summary: LATE,
    settings: 60,
    slots: [[34], [35], [36]],
    gasBits: { 1: 0x18 },
  },
  galileo: {
    size: 152,
    writers: GALILEO,
    summary: LATE,
    settings: 92,
    slots: range(3).map((n) => [44 + 2 * n, 56 + 2 * n, 50 + 2 * n]),
    gasBits: { 1: 0x60 },
  },
  trimix: { size: 84, writers: GALILEO, summary: LATE, settings: 68, slots: [], gasBits: { 1: 0x60, 2: 0xf0 } },
};
const MODE_BITS = [0x1000, 0, 0x1080];

/** The first slot has a gas. Others may lack a gas, a tank or a signal. */
const slotsFor = (dice: Dice, count: number) =>
  range(count).map((number) => {
    if (dice.isSteady) return { number, oxygen: number === 0 ? 21 : 0, helium: 0, pressures: [0, 0] };
    const oxygen = number === 0 || dice.chance(0.7) ? dice.int(18, 60) : 0;
    const [begin, end] = [dice.int(180 * 128, 230 * 128), dice.int(30 * 128, 90 * 128)];
    const pressures = dice.chance(0.7)
      ? [begin, end]
      : dice.pick([
          [0, 0],
          [0xffff, end],
          [begin, 0xffff],
        ]);
    return { number, oxygen, helium: oxygen && dice.int(0, 35), pressures };
  });

function profileFor(dice: Dice, { format, samples }: Plan, breathable: number[]) {
  const { writers: write, gasBits = {} } = LAYOUTS[format];
  const switchTank = (slot: number, pressure: number) =>
    format === 'trimix' ? write.pressure![0]((slot << 12) | pressure) : write.pressure![slot](pressure);
  const alarms = (index: number) => {
    const mask = gasBits[index] ?? 0;
    const lowest = mask & -mask;
    const slot = dice.pick(breathable.filter((number) => number * lowest <= mask));
    return write.alarms[index]((dice.int(0, 255) & ~mask) | (slot * lowest));
  };
  const extras = [
    () => write.temperature(dice.int(-4, 70)),
    () => dice.pick(write.temperatureBy)(dice.int(-2, 2)),
    () => write.repeat(dice.int(0, 2)),
    ...write.alarms.map((_, index) => () => alarms(index)),
  ];
  if (write.pressure)
    extras.push(
      () => switchTank(dice.pick(breathable), dice.int(1200, 1700)),
      () => write.pressureBy!(dice.int(-8, 2)),
      () => [...write.remaining!(dice.int(20, 99)), ...write.remainingBy!(dice.int(-16, 15))],
    );
  if (write === GALILEO)
    extras.push(
      () => [0xf7, dice.int(60, 180), 0xd0 | dice.int(0, 15)],
      () => [0xf8, ...be16(dice.int(0, 359))],
      () => [0xfa, ...dice.bytes(8)],
      () => [0xfb, 4, dice.int(0, 31), ...dice.bytes(2)],
    );

  const surface = dice.int(400, 520);
  let last = surface;
  const opening = [
    write.temperature(dice.int(20, 70)),
    write.pressure && dice.chance(0.8) ? switchTank(0, 1600) : [],
    write.depth(surface),
  ];
  // A level dive is a run of changes of 0, which fills one packet just like the next.
  if (dice.isSteady)
    return [...opening, write.depth(surface + 600), ...range(samples).map(() => write.depthBy[0](0))].flat();
  const body = depths(dice, samples).flatMap((metres) => {
    // A walk towards the depth, so that small changes occur among few samples.
    const depth = dice.chance(0.3) ? surface + Math.round(metres * 50) : last + dice.int(-20, 60);
    const change = depth - last;
    last = depth;
    const closing = change >= -64 && change < 64 ? dice.pick(write.depthBy)(change) : write.depth(depth);
    return [...range(dice.int(0, 3)).map(() => dice.pick(extras)()), closing];
  });
  return [...opening, ...body].flat();
}

export function smartDive(dice: Dice, plan: Plan) {
  const { size, summary, settings, slots: places } = LAYOUTS[plan.format];
  const isTrimix = plan.format === 'trimix';
  const slots = slotsFor(dice, isTrimix ? dice.pick([1, 3, 10]) : places.length);
  const [depth, duration, ...temperatures] = summary;
  const values: Values = { [depth]: le16(dice.int(800, 4600)), [duration]: le16(dice.int(1, 300)) };
  for (const at of temperatures) values[at] = le16(dice.int(-20, 320) & 0xffff);
  if (settings) {
    values[16] = dice.int(-48, 56) & 0xff;
    values[settings] = le32((dice.int(0, 0x7fffffff) & ~0x1080) | MODE_BITS[plan.mode]);
  }
  if (LAYOUTS[plan.format].writers === GALILEO) values[43] = dice.int(0, 127) | (isTrimix ? 0x80 : 0);
  places.forEach(([oxygenAt, ...pressuresAt], number) => {
    const { oxygen, pressures } = slots[number];
    values[oxygenAt] = plan.format === 'aladinTec2g' ? oxygen : le16(oxygen);
    pressuresAt.forEach((at, which) => (values[at] = le16(pressures[which])));
  });

  const notes = (isTrimix ? slots : []).map(({ number, oxygen, helium, pressures }) =>
    bytes(0xfb, 16, 32 + number, [oxygen, helium, ...pressures].flatMap(le16), dice.bytes(6)),
  );
  const breathable = slots.filter(({ oxygen }) => oxygen > 0).map(({ number }) => number);
  return sealed(bytes(noisy(dice, size, values), profileFor(dice, plan, breathable), ...notes), plan.stamp);
}

/** Gives a dive its marker, length and start. */
export const sealed = (dive: Uint8Array, stamp: number) =>
  put(dive.slice(), { 0: [0xa5, 0xa5, 0x5a, 0x5a], 4: le32(dive.length), 8: le32(stamp) });

import { bigEndian, bytes, fromAscii, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { be16, be32, depths, noisy, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

const [FREEDIVE, AVELO] = [7, 12];
export const MODES = [1, 0, 6, 4, 2, 5, 3, FREEDIVE, AVELO];
const LOOP_MODES = [0, 4, 5];

export interface Plan {
  model: number;
  start: Date;
  version: number;
  mode: number;
  samples: number;
  isLegacy: boolean;
}

function settingsFor(dice: Dice, { start, mode }: Plan) {
  const helium = range(10).map((slot) => (slot % 3 === 1 && !dice.isSteady ? dice.int(10, 45) : 0));
  return {
    first: { 4: [dice.int(20, 50), dice.int(60, 95)], 8: dice.int(0, 1), 12: be32(start.getTime() / 1000) } as Values,
    oxygen: range(10).map((slot) => (slot % 5 < 3 || helium[slot] ? dice.reading(10, 55) : 0)),
    helium,
    surface: be16(dice.int(900, 1030)),
    deco: [dice.int(0, 3), dice.int(0, 5)],
    density: be16(dice.pick([1000, 1020, 1030])),
    sensors: [
      dice.pick([7, 7, 5, 0]),
      ...(dice.chance(0.25) ? [2100, 2100, 2100] : range(3).map(() => dice.int(1800, 2400))).flatMap(be16),
    ],
    isLoop: LOOP_MODES.includes(mode),
  };
}

const transmitted = (dice: Dice) =>
  be16(
    dice.isSteady
      ? 0xffff
      : dice.chance(0.15)
        ? dice.pick([0xffff, 0xfffd, 0x1000])
        : (dice.int(0, 2) << 12) | dice.int(300, 1600),
  );

/** A sample, without the type byte of the native format. */
function sampleBodies(
  dice: Dice,
  plan: Plan,
  { oxygen, helium, isLoop }: ReturnType<typeof settingsFor>,
  size: number,
) {
  return depths(dice, plan.samples).map((depth, index) => {
    const isOnLoop = isLoop && index < plan.samples - 3;
    const slot = (isOnLoop ? 5 : 0) + Math.floor((3 * index) / plan.samples);
    const mix = index === 4 ? [0, 0] : index === 6 ? [57, 3] : [oxygen[slot], helium[slot]];
    const status = (dice.reading(0, 255) & ~0x18) | (isOnLoop ? (plan.mode === 4 ? 0x08 : 0) : 0x10);
    return noisy(dice, size, {
      0: [
        ...be16(Math.round(depth * 10)),
        ...be16(dice.isSteady ? 0 : dice.pick([0, 0, 3, 9])),
        ...be16(dice.reading(0, 40)),
      ],
      7: mix,
      11: status,
      13: dice.isSteady ? 20 : dice.pick([dice.int(0, 60), dice.int(0, 60), dice.int(-104, -99)]) & 0xff,
      19: transmitted(dice),
      27: transmitted(dice),
    });
  });
}

function legacyDive(dice: Dice, plan: Plan) {
  const settings = settingsFor(dice, plan);
  return joinBytes([
    noisy(dice, 128, {
      0: [0xff, 0xff],
      ...settings.first,
      20: [...settings.oxygen, ...settings.helium],
      47: settings.surface,
      67: settings.deco,
      83: settings.density,
      86: settings.sensors,
      112: plan.mode,
      127: plan.version,
    }),
    ...sampleBodies(dice, plan, settings, 32),
    new Uint8Array(64),
    noisy(dice, 128, { 0: [0xff, 0xfe], 4: [...be16(dice.int(5, 90)), ...be16(dice.int(5, 200))] }),
    noisy(dice, 128, { 0: [0xff, 0xfd], 13: plan.model }),
  ]);
}

function freediveRecords(dice: Dice, count: number) {
  const samples = depths(dice, count).map((depth) =>
    noisy(dice, 8, { 0: 2, 1: [...be16(900 + Math.round(depth * 100)), ...be16(dice.int(-10, 300))] }),
  );
  return [...samples, new Uint8Array(((4 - (count % 4)) % 4) * 8)];
}

function nativeDive(dice: Dice, plan: Plan) {
  const settings = settingsFor(dice, plan);
  const record = (type: number, values: Values = {}) => noisy(dice, 32, { 0: type, ...values });
  const setup = () => [dice.int(0, 1), ...fromAscii(dice.pick(['O2', 'D1', 'T1']))];
  const serial = () => range(3).map(() => dice.int(0, 9) * 16 + dice.int(0, 9));
  const hasWiredGauges = settings.isLoop && dice.chance(0.5);
  const wired = () => be16(hasWiredGauges ? dice.int(0, 3) * 400 : 0);
  const airIntegration = hasWiredGauges && plan.version < 14 ? 4 : dice.pick([0, 1, 2, 3, 5, 6]);
  const scuba = () =>
    sampleBodies(dice, plan, settings, 31).flatMap((body, index) => [
      bytes(plan.mode === AVELO ? 3 : 1, body),
      ...(index % 2 ? [record(0xe1, { 1: [...transmitted(dice), ...transmitted(dice), ...wired(), ...wired()] })] : []),
      ...(index % 5 === 2
        ? [
            record(0x30, {
              1: dice.pick([38, 38, 5]),
              8: [...be32(dice.pick([0xffffffff, 271])), ...be32(dice.int(1, 9))],
            }),
          ]
        : []),
    ]);

  const later = [
    record(0x15, {
      1: serial(),
      10: serial(),
      23: be16(dice.pick([500, 2000, 10_000])),
      26: [...be32(dice.int(-20, 24) * 30), dice.int(0, 1)],
    }),
    record(0x16, { 19: [...setup(), ...setup(), ...serial()] }),
    record(0x17, { 1: [...setup(), ...serial()], 11: setup() }),
    record(0x18),
    record(0x19, { 16: dice.pick([0, 2, 3, 3]), 21: [...be32(dice.int(-8e6, 8e6)), ...be32(dice.int(-17e6, 17e6))] }),
  ];
  return joinBytes([
    record(0x10, { ...settings.first, 20: [...settings.oxygen, ...settings.helium.slice(0, 2)] }),
    record(0x11, { 1: settings.helium.slice(2), 16: settings.surface }),
    record(0x12, { 18: settings.deco }),
    record(0x13, { 3: settings.density, 6: settings.sensors }),
    record(0x14, { 1: plan.mode, 16: plan.version, 28: [airIntegration, dice.pick([0, 1, 3, 12])] }),
    ...(plan.version >= 9 ? later : []),
    ...(plan.mode === FREEDIVE ? freediveRecords(dice, plan.samples) : scuba()),
    record(0x20, { 4: [...be16(dice.int(50, 900)), ...bigEndian(dice.int(300, 70_000), 3)] }),
    ...[0x21, 0x22, 0x23, 0x24].map((type) => record(type)),
    new Uint8Array(32),
    record(0xff, { 1: 0xfd, 13: plan.model }),
  ]);
}

/** The reference takes a first sample's "no time yet" for a no-stop time of 0. */
export function mendFirstNoStopTime({ samples: [first] }) {
  if (first?.deco?.type === 'no-stop' && first.deco.time === 0) delete first.deco.time;
}

export const petrelDive = (dice: Dice, plan: Plan) => (plan.isLegacy ? legacyDive : nativeDive)(dice, plan);

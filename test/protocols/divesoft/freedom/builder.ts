import { fromAscii } from '../../../../src/streams/bytes/bytes.js';
import { bytes, crc } from '../../../../src/streams/index.js';
import { depths, le16, le32, noisy, put, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

const HEADER_CRC = crc({ width: 16, polynomial: 0x8005, initial: 0xffff, reflected: true, order: 'le' });
const LOOP_MODES = [2, 3, 6, 7, 8];

export interface Plan {
  version: 1 | 2;
  number: number;
  start: Date;
  mode: number;
  samples: number;
  /** The slots of the loop's gases are stored as 0 and 1. */
  hasEarlySlots?: boolean;
}

const tag = (kind: number, time: number, subject: number) => le32(kind + time * 2 ** 4 + subject * 2 ** 21);

/** A note whose other bytes are zero. */
export const plainNote = (kind: number, time: number, subject: number, values: Values = {}) =>
  put(new Uint8Array(16), { 0: tag(kind, time, subject), ...values });

export function header(dice: Dice, { version, number, start, mode }: Omit<Plan, 'samples'>, notes: number, more = {}) {
  const [duration, cold, deepest] = [dice.int(60, 70_000), dice.int(-20, 250), le16(dice.int(800, 9000))];
  const surface = le16(dice.int(8000, 10_400));
  const values: Values =
    version === 1
      ? {
          12: le32(duration + dice.int(0, 1023) * 2 ** 17 + mode * 2 ** 27 + dice.int(0, 3) * 2 ** 30),
          16: le32(notes + (cold & 0x3ff) * 2 ** 18 + dice.int(0, 15) * 2 ** 28),
          20: deepest,
          24: surface,
          26:
            mode === 3
              ? [0, 0]
              : dice.pick([
                  [21, 0],
                  [15, 50],
                ]),
        }
      : {
          12: le32(duration),
          18: mode,
          20: le32(notes),
          24: le16(cold & 0xffff),
          28: deepest,
          32: surface,
          38: le16(dice.int(300, 800)),
          40: le16(dice.pick([-570, -240, 0, 60, 345]) & 0xffff),
        };
  const stamp = (start.getTime() - Date.UTC(2000, 0)) / 1000 + dice.int(0, 59);
  const signature = fromAscii(version === 1 ? 'DivE' : 'DiVE');
  const data = noisy(dice, 32 * version, {
    0: signature,
    6: le16(number),
    8: le32(dice.isUndated ? 0 : stamp),
    ...values,
    ...more,
  });
  return put(data, { 4: HEADER_CRC.of(data.subarray(6)) });
}

export function divesoftDive(dice: Dice, plan: Plan) {
  const isLoop = LOOP_MODES.includes(plan.mode);
  const note = (kind: number, time: number, subject: number, values: Values = {}) =>
    noisy(dice, 16, { 0: tag(kind, time, subject), ...values });
  const event = (time: number, code: number, values: Values = {}) =>
    note(dice.pick([1, 2, 3, 4, 5, 9]), time, dice.int(0, 1023), { 4: le16(code), ...values });
  const tank = (mix: number[], size: number[], channel: number, slot: number) =>
    note(6, 0, 7, { 4: [...mix, ...size.flatMap(le16), channel, slot] });
  const four = (draw: () => number) => range(4).flatMap(() => le16(draw()));
  const loopSlot = plan.hasEarlySlots ? 0 : 10;

  const settings = [
    note(6, 0, 5),
    note(6, 0, 3),
    note(6, 0, 4, { 8: [dice.int(20, 60), dice.int(70, 95)] }),
    tank([21, 0], [120, 232], 3, 0),
    tank(
      [50, 10],
      dice.pick([
        [12_000, 200],
        [110, 20_000],
        [0, 0],
      ]),
      0xff,
      1,
    ),
    ...(isLoop
      ? [
          tank([100, 0], [30, 200], 8, loopSlot),
          tank([21, 0], [30, 230], 11, loopSlot + 1),
          note(6, 0, 9, { 4: [21, 0, 1, 18, 45, 3, 10, 70, 4, 12, 60, 7] }),
          note(6, 0, 2, { 4: four(() => (dice.chance(0.2) ? 0 : dice.int(1800, 2200))) }),
        ]
      : []),
    ...range(dice.int(0, 2)).map(() =>
      note(7, 0, 4, { 4: le32(dice.int(-80e6, 80e6) >>> 0), 8: le32(dice.int(-170e6, 170e6) >>> 0) }),
    ),
  ];

  const point = (time: number, metres: number) =>
    note(0, time, dice.isSteady ? 0 : dice.pick([0, 0, 0x3ff, 1]), {
      4: le16(Math.round(metres * 100)),
      6: le16(isLoop ? dice.reading(7000, 14_000) : 0),
      8: le32(
        dice.reading(0, 1000) + dice.reading(0, 600) * 2 ** 10 + (dice.reading(-20, 300) & 0x3ff) * 2 ** 20 + 2 ** 31,
      ),
      12: le16(dice.isSteady ? 0 : dice.pick([0, 0, 340])),
      15: isLoop ? dice.reading(70, 140) : 0,
    });
  const channels = isLoop ? [3, 8, 11] : [3];
  const pressures = () =>
    range(12).map((channel) => (channels.includes(channel) ? dice.int(0, 150) : dice.pick([0, 0xff])));
  const mix = () =>
    dice.pick([
      [21, 0],
      [32, 0],
      [18, 45],
    ]);
  const extras: ((time: number) => Uint8Array)[] = [
    (time) => event(time, dice.pick([1, 2]), { 6: dice.int(70, 140) }),
    (time) => event(time, dice.pick([5, 23]), { 6: mix() }),
    (time) => event(time, 24, { 6: mix(), 8: dice.int(0, 8) }),
    (time) => event(time, dice.pick([26, 26, 7, 18, 59])),
    (time) => event(time, 30, { 6: le16(dice.int(0, 300)) }),
    (time) => event(time, 55, { 8: le16(dice.int(0, 359) + dice.pick([0, 0, 0x8000])) }),
    (time) => note(7, time, 7, { 4: pressures() }),
    (time) => note(7, time, 0, { 4: four(() => dice.pick([0, 0xffff, dice.int(7000, 14_000)])) }),
    (time) => note(7, time, 3, { 4: four(() => dice.int(3000, 7000)), 12: range(4).map(() => dice.int(0, 8)) }),
    (time) => note(dice.pick([7, 8]), time, 1),
    (time) => point(time - dice.int(1, 5), 1),
    () => new Uint8Array(16).fill(0xff),
  ];
  // Long enough to need every bit of the time.
  const interval = plan.number % 4 === 0 && plan.samples < 20 ? 6000 : 10;
  const profile = depths(dice, plan.samples).flatMap((metres, index) => {
    const time = interval * (index + 1);
    if (dice.isSteady) return [point(time, metres)];
    return [point(time, metres), extras[(index + plan.number) % extras.length](time)];
  });
  const notes = [...settings, ...profile];
  return bytes(header(dice, plan, notes.length), ...notes);
}

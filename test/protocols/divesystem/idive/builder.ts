import { bytes, joinBytes, toHex } from '../../../../src/streams/bytes/bytes.js';
import { be16, depths, le16, le32, noisy, put, range } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';

interface Plan {
  model: number;
  start: Date;
  mode: number;
  algorithm: number;
  samples: number;
  /** The firmware that recorded the dive, and the one that sends it. */
  firmware: number;
  sentBy: number;
  zone?: number;
  positions?: number;
}

const signed32 = (value: number) => le32(value >>> 0);

export function idiveDive(dice: Dice, plan: Plan) {
  const { model, start, mode, algorithm, samples, firmware, sentBy } = plan;
  const isIx3m = model >= 0x21;
  const size = !isIx3m ? 42 : sentBy >= 40_000_000 ? 64 : 54;
  const mixes = range(3).map(() => [dice.int(18, 50), dice.pick([0, 0, 35])]);
  const firstTime = dice.pick([0, 10]);
  const unsetBearing = dice.pick([0, 0xffff]);

  const decimetres = depths(dice, samples).map((depth) => Math.round(depth * 10));
  const profile = decimetres.map((depth, index) => {
    const record = noisy(dice, size, {
      2: le32(firstTime + 10 * index),
      6: le16(depth),
      8: le16(dice.reading(-20, 300) & 0xffff),
      10: dice.isSteady ? [21, 0] : mixes[Math.floor(index / 2) % 3],
      // The last sample has other settings, as after a bailout.
      14: [index === samples - 1 ? 0 : algorithm, dice.reading(70, 95), dice.reading(20, 60)],
      18: index === samples - 1 ? 0 : mode,
      19: le16(dice.reading(700, 1400)),
      21: le16(dice.pick([0, 0, 30, 60])),
      23: le16(dice.int(1, 6000)),
      25: le16(dice.pick([0x7fff, dice.int(1, 6000)])),
      29: le16(dice.reading(0, 120)),
    });
    if (dice.isSteady) put(record, { 21: [...le16(0), ...le16(0x7fff), ...le16(0x7fff)] });
    if (isIx3m) put(record, { 52: le16(0) });
    if (size < 64 || dice.isSteady) return record;
    return put(record, {
      47: dice.pick([0, 0, 0x10, 0x20, 0x40, 0x80, 0xc0]) | dice.pick([0, 3, 9]),
      49: dice.chance(0.2) ? 0 : dice.int(30, 150),
      50: le16(index < 2 ? unsetBearing : dice.pick([0, 0xffff, dice.int(1, 359)])),
    });
  });
  const positions = range(plan.positions ?? (isIx3m && firmware >= 50_000_000 ? dice.int(0, 2) : 0)).map(() =>
    noisy(dice, size, {
      40: signed32(dice.pick([-1, 1]) * dice.int(1, 400_000)),
      44: signed32(dice.int(-1.8e9, 1.8e9)),
      48: signed32(dice.int(-9e8, 9e8)),
      52: le16(1),
    }),
  );
  const header = noisy(dice, isIx3m ? 54 : 50, {
    1: le16(positions.length + samples),
    7: le32((start.getTime() - Date.UTC(2008, 0, 1)) / 1000),
    11: le16(isIx3m ? dice.int(9000, 10_300) : dice.int(900, 1030)),
    34: dice.int(0, 1),
    ...(isIx3m ? { 42: le32(firmware), 48: 2 * (plan.zone ?? dice.int(0, 41)) } : { 46: le32(firmware) }),
  });
  if (isIx3m && firmware >= 40_000_000) {
    const mean = decimetres.reduce((sum, depth) => sum + depth / samples, 0);
    put(header, { 21: le16(10 * Math.max(0, ...decimetres)), 49: le16(Math.round(10 * mean)) });
  }
  return joinBytes([header, ...positions, ...profile]);
}

const frames = [30, 300, 18].map((size) => toHex(bytes(be16(size), new Dice(`frame of ${size}`).bytes(size))));

/** One of its frames is longer than a BLE packet. */
export const FIRMWARE = { frames, file: new TextEncoder().encode(frames.join('')) };

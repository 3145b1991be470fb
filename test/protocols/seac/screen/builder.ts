import { bytes, crc, withChecksum } from '../../../../src/streams/index.js';
import { depths, le16, le32, noisy, put, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

const CRC = crc({ width: 16, polynomial: 0x1021, initial: 0xffff, order: 'be' });

interface Plan {
  number: number;
  start: Date;
  zone: number;
  mode: number;
  samples: number;
}

/** The dive with some bytes of one block changed, and that block's checksum made good. */
export function edited(dive: Uint8Array, block: number, values: Values) {
  const changed = withChecksum(CRC, put(dive.slice(64 * block, 64 * block + 62), values));
  return put(dive.slice(), { [64 * block]: changed });
}

export function seacDive(dice: Dice, { number, start, zone, mode, samples }: Plan) {
  const block = (kind: number, values: Values) =>
    withChecksum(CRC, noisy(dice, 62, { 0: le32(number), ...values, 61: kind }));
  const profile = depths(dice, samples).map((metres) => Math.round(metres * 100));
  const mixes = [dice.int(21, 36), dice.int(50, 99)];
  const clock = [start.getUTCHours(), start.getUTCMinutes(), dice.int(0, 59)];
  const date = dice.isUndated
    ? [0, 0, 0]
    : [start.getUTCDate(), start.getUTCMonth() + 1, start.getUTCFullYear() - 2000];
  return bytes(
    block(0xcf, { 0x0a: [zone, ...clock, ...date], 0x26: mode }),
    block(0xc0, {
      0x04: le32(samples),
      0x22: le16(Math.max(0, ...profile)),
      0x24: le32(5 * samples),
      0x28: le16(dice.int(2000, 3000)),
      0x2a: le16(dice.int(0, 2000)),
      0x32: le16(dice.int(300, 800)),
    }),
    ...profile.map((depth, index) =>
      block(0xaa, {
        0x04: le32(5 * index),
        0x08: le16(depth),
        0x0a: le16(dice.reading(0, 3000)),
        0x0c: mixes[dice.isSteady ? 0 : Math.floor((3 * index) / samples) % 2],
        0x0e: le16([0, 0, 300, 600][dice.reading(0, 3)]),
        0x14: le16(!dice.isSteady && dice.chance(0.2) ? 0 : dice.reading(30, 300)),
        0x16: le16(dice.reading(0, 300)),
        0x3b: index === 0 ? [0, 0] : [dice.reading(70, 95), dice.reading(20, 60)],
      }),
    ),
  );
}

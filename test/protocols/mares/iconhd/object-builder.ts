import { bytes, fromAscii, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { crc, withChecksum } from '../../../../src/streams/index.js';
import { depths, le16, le32, noisy, put, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import { tankSlot } from './ring-builder.js';

const XMODEM = crc({ width: 16, polynomial: 0x1021, order: 'le' });

export const taggedRecord = (dice: Dice, tag: string, size: number, values: Values = {}) =>
  bytes(fromAscii(tag), withChecksum(XMODEM, noisy(dice, size - 10, values)), fromAscii(tag));

function sample(dice: Dice, isHorizon: boolean, depth: number, gas: number) {
  const alarms = le32(dice.chance(0.3) ? dice.int(0, 0x7ffffff) : 0);
  const misc = le32((dice.int(0, 0x7fffffff) & ~0x3fc) | (gas << 6) | (dice.chance(0.1) ? dice.int(1, 15) << 2 : 0));
  const [tenths, temperature] = [le16(Math.round(depth * 10)), le16(dice.reading(40, 300))];
  if (isHorizon) return taggedRecord(dice, 'SDPT', 78, { 2: tenths, 6: temperature, 0x14: alarms, 0x18: misc });
  return taggedRecord(dice, 'DPRS', 34, {
    0: tenths,
    4: temperature,
    0x0a: le16(dice.reading(0, 99)),
    0x0c: alarms,
    0x14: misc,
  });
}

export function objectDive(dice: Dice, isHorizon: boolean, start: Date, index: number, samples: number) {
  const major = index % 3;
  const shift = isHorizon ? 8 : 0;
  // Versions with a fixed time-out of three minutes need 36 samples to have a duration.
  const hasTimeoutSetting = major > 0 && !isHorizon;
  const count = Math.max(samples, hasTimeoutSetting ? 12 : 36) + dice.int(0, 3);
  const [gases, tanks, isMetric] = [dice.int(index % 8 === 4 ? 0 : 1, 5), dice.int(0, 5), dice.chance(0.5)];
  const stamp =
    start.getUTCHours() +
    start.getUTCMinutes() * 2 ** 5 +
    start.getUTCDate() * 2 ** 11 +
    (start.getUTCMonth() + 1) * 2 ** 16 +
    start.getUTCFullYear() * 2 ** 20;
  const header = noisy(dice, 0xb8 + shift + (major > 0 ? 16 : 0), {
    0x00: [1, 0, major === 2 ? 0 : dice.int(0, 2), major],
    0x08: le32(dice.isUndated ? stamp % 2 ** 11 : stamp),
    0x0c: le32((dice.int(0, 0x7fffffff) & ~0x7e06f) | (dice.int(0, 1) << 13) | (dice.int(0, 2) << 5) | (index % 8)),
    0x10: Number(isHorizon),
    [0x20 + shift]: [...le16(count), ...le16(dice.int(50, 900))],
    [0x26 + shift]: [...le16(dice.int(150, 320)), ...le16(dice.int(-15, 150))],
    [0x34 + shift]: Number(isMetric),
    [0x3e + shift]: le16(dice.int(900, 1030)),
  });
  for (const slot of range(5)) {
    const [oxygen, helium] = [dice.int(10, 60), dice.pick([0, 20, 35])];
    const mix =
      oxygen |
      ((100 - oxygen - helium) << 7) |
      (helium << 14) |
      ((slot < gases ? dice.int(1, 3) : 0) << 21) |
      (dice.int(0, 1) << 23);
    const { pressures, size } = tankSlot(dice, slot < tanks, isMetric);
    // A slot that was never set holds air, switched off, and the pressure that means no transmitter.
    const isDefault = dice.isSteady && slot >= Math.max(1, gases);
    const values = isDefault ? [...le32(21 | (79 << 7)), 0, 0, ...le16(36_000)] : [...le32(mix), ...pressures, ...size];
    put(header, { [0x54 + shift + 20 * slot]: values });
  }
  const records = depths(dice, count).flatMap((depth, place) => [
    sample(dice, isHorizon, depth, Math.floor((place * gases) / count)),
    ...(place % 4 === 3 ? [taggedRecord(dice, 'AIRS', 16, { 0: le16(20_000 - place) })] : []),
  ]);
  const profileObject = isHorizon ? [1, 0, 2, 0] : [0, 0, major === 0 ? 2 : 0, major];
  return joinBytes([
    header,
    profileObject,
    taggedRecord(dice, 'DSTR', 58),
    taggedRecord(dice, 'TISS', 138),
    ...records,
    taggedRecord(dice, 'DEND', 162),
  ]);
}

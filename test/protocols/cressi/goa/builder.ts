import { bytes, crc, withChecksum } from '../../../../src/streams/index.js';
import { depths, le16, le32, noisy, put, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export interface GoaPlan {
  model: number;
  firmware: number;
  format: number;
  /** Whether the version states the format. */
  isStated?: boolean;
  mode: number;
  number: number;
  start: Date;
  samples: number;
  /** Replace the profile, and bytes of the header. */
  words?: number[];
  header?: Values;
}

const HEADER_CRC = crc({ width: 16, polynomial: 0x1021, initial: 0xffff, order: 'le' });

/** The header's size, and where it has the duration, pressure, deepest depth, average depth and temperature. */
function placesOf({ format, mode }: GoaPlan) {
  if (format < 4) {
    if (mode === 2) return [format ? 38 : 34, 20, 0, 23, 0, 25];
    return mode === 3 ? [format ? 40 : 38, 20, 22, 24, 26, 28] : [format ? 92 : 90, 20, 30, 73, 75, 77];
  }
  if (mode === 2) return [27, 11, 0, 15, 0, 17];
  if (mode === 5) return [28, 22, 0, 16, 0, 18];
  return mode === 3 ? [28, 11, 13, 15, 17, 19] : [format === 4 ? 82 : 83, 11, 23, 66, 68, 70];
}

export const word = (kind: number, value: number) => ((value << 2) | kind) & 0xffff;

function profileOf(dice: Dice, { format, mode }: GoaPlan, count: number, gases: number) {
  const isFree = mode === 2 || mode === 5;
  let gas = 0;
  return depths(dice, count).map((depth, index) => {
    const tenths = Math.round(depth * 10);
    if (dice.isSteady) return index === 0 ? word(3, 250) : word(isFree ? 1 : 0, tenths);
    if (index % 5 === 1) return word(3, dice.int(40, 300));
    if (index % 9 === 8) return word(2, dice.pick([1, 2, 5, dice.int(6, 400)]));
    if (isFree) return word(1, tenths | (dice.int(0, 3) << 12) | (dice.chance(0.1) && tenths < 400 ? 0x800 : 0));
    if (dice.chance(0.2)) gas = dice.int(0, gases - 1);
    return word(0, tenths | (gas << 11) | (dice.int(0, 1) << (format < 3 ? 12 : 13)));
  });
}

export function goaDive(dice: Dice, plan: GoaPlan) {
  const { format, mode, number, start } = plan;
  const [size, duration, ...others] = placesOf(plan);
  const isScuba = mode < 2;
  const slots = format < 3 ? [27, 29] : format === 3 ? [27, 29, 88] : [18, 20, 22];
  const gases = mode === 1 ? dice.int(2, slots.length) : 1;
  const rate = dice.int(1, 4);
  // The reference swaps the count and the rate of these. With such a count and duration, both readings agree.
  const isSwapped = format === 4 && isScuba && !plan.words;
  const count = isSwapped ? (Math.ceil(plan.samples / 256) << 8) | rate : plan.samples;
  const words = plan.words ?? profileOf(dice, plan, count, gases);

  const stamp = bytes(
    le16(start.getUTCFullYear()),
    dice.isUndated ? [0, 0] : [start.getUTCMonth() + 1, start.getUTCDate()],
    start.getUTCHours(),
    start.getUTCMinutes(),
  );
  const header = noisy(dice, size - 2, {
    0: le16(number),
    ...(format < 4 ? { 10: le16(words.length), 12: stamp } : { 2: le16(words.length), 4: stamp, 10: rate }),
    [duration]: isSwapped ? [count >> 8, dice.int(1, 20)] : le16(dice.int(60, 5000)),
  });
  const values = [dice.int(950, 1040), dice.int(200, 460), dice.int(50, 190), dice.int(20, 300)];
  others.forEach((at, index) => at && put(header, { [at]: le16(values[index]) }));
  if (isScuba) for (const slot of range(slots.length)) header[slots[slot]] = slot < gases ? dice.int(21, 99) : 0;
  put(header, plan.header ?? {});

  const version = bytes(le32(12_345), plan.model, le16(plan.firmware), le16(17), plan.isStated ? le16(format) : []);
  const entry = noisy(dice, format < 4 ? 23 : 15, { 0: le16(number), 2: mode, [format < 4 ? 17 : 3]: stamp });
  const trailer = dice.bytes(mode === 5 ? 13 : 0);
  return bytes(
    version.length,
    entry.length,
    version,
    entry,
    withChecksum(HEADER_CRC, header),
    words.flatMap(le16),
    trailer,
  );
}

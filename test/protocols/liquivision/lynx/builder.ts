import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, le32, noisy, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Traits {
  version: number;
  isXen: boolean;
  index: number;
  address: number;
  samples: number;
}

const hasLongSamples = (version: number) => [0x17, 0x37, 0x47].includes(version >>> 24);

export const event = (dice: Dice, type: number, ...data: (number | number[] | Uint8Array)[]) =>
  bytes(le16(0x8000 | type), dice.bytes(4), ...data);

function anyEvent(dice: Dice, { version, isXen }: Traits) {
  switch (dice.int(isXen ? 4 : 0, 6)) {
    case 0:
      return event(dice, 5, le16(dice.pick([0, 300, 900])));
    case 1:
      return event(
        dice,
        7,
        dice.pick([
          [21, 0],
          [50, 0],
          [18, 45],
          [18, 30],
        ]),
      );
    case 2:
    case 3:
      return event(
        dice,
        15,
        le16(dice.pick([701, 9, 40_000])),
        le16(dice.int(3000, 30_000)),
        dice.bytes(version === 0x67488403 ? 0 : 2),
      );
    case 4:
      return event(dice, 8, dice.int(4, 16));
    case 5:
      return event(dice, 16, dice.bytes(22));
    default:
      return event(dice, dice.pick([0, 1, 2, 3, 4, 6, 9, 10, 11, 12, 13, 14]));
  }
}

export function lynxDive(dice: Dice, traits: Traits) {
  const { version, isXen, index, address, samples } = traits;
  const items = isXen || samples === 0 ? [] : [event(dice, 7, 21, 0)];
  depths(dice, samples).forEach((depth, place) => {
    // The reference takes a Xen's decompression model from its fourth sample, and fails unless that is shallow.
    const isEarly = place < 4;
    if (!isEarly && !dice.isSteady) while (dice.chance(samples > 100 ? 0.05 : 0.5)) items.push(anyEvent(dice, traits));
    const more = noisy(dice, hasLongSamples(version) ? 14 : 0);
    items.push(
      bytes(le16(isEarly ? dice.int(50, 500) : Math.round(depth * 100)), le16(dice.reading(-20, 300) & 0xffff), more),
    );
  });
  const start = startOf(dice, index);
  const header = noisy(dice, 96, {
    0: le32(version),
    4: le32(dice.int(60, 70_000)),
    8: [...le32(samples), ...le32(items.length - samples), ...le32(address)],
    26: [...le16(dice.int(800, 1040)), ...le16(dice.int(500, 9000)), ...le16(dice.int(100, 500))],
    34: [...le16(dice.int(-20, 100) & 0xffff), ...le16(dice.int(100, 320)), index % 3, dice.int(0, 5)],
    44: [...le16(dice.int(0, 59)), ...le16(start.getUTCMinutes()), ...le16(start.getUTCHours())],
    52: le16(start.getUTCDate() - 1),
    56: [...le16(dice.isUndated ? 0xffff : start.getUTCMonth()), ...le16(start.getUTCFullYear())],
    92: [(dice.int(0, 15) << 4) | dice.int(0, 3), index % 2],
  });
  // What lies between two profiles is erased flash.
  return joinBytes([header.subarray(0, isXen ? 80 : 96), ...items, index % 2 && samples > 0 ? [0xff, 0xff, 0xff] : []]);
}

import type { MemoryMap } from '../../../../src/protocols/oceanic/common/memory-map.js';
import { bytes } from '../../../../src/streams/bytes/bytes.js';
import { toBcd } from '../../../../src/streams/bytes/fields.js';
import { depths, le16, noisy, put, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import { padded, withPointers } from '../atom2/builder.js';

interface Plan {
  isAeris: boolean;
  memory: MemoryMap;
  address: number;
  /** Counted from the oldest. It decides the sample rate. */
  index: number;
  samples: number;
  /** Some minutes have a sample too many or too few, and some samples are blank. */
  isIrregular?: boolean;
}

/** The code of each rate, with its samples in a minute. Those with none go by depth. */
const RATES = {
  usual: [[1, 4], [2, 2], [4], [3, 1], [0, 30], [7]],
  aeris: [[6, 4], [9, 2], [1], [3, 30], [4, 12], [5, 6], [7, 3], [8, 2], [10]],
};

/** A value in the middle eight of sixteen bits. */
const midway = (dice: Dice, value: number) => le16((dice.reading(0, 0xffff) & 0xf00f) | (value << 4));

function samplesOf(dice: Dice, { isAeris, samples, isIrregular }: Plan, perMinute?: number) {
  const countForMinute = () =>
    perMinute ? Math.max(1, perMinute + (isIrregular ? dice.int(-1, 1) : 0)) : dice.int(1, 7);
  let [minute, left] = [0, countForMinute()];
  const stored = depths(dice, samples).map((depth) => {
    if (left === 0)
      [minute, left] = [minute + (perMinute ? 1 : dice.pick(samples > 50 ? [1] : [1, 3, 50])), countForMinute()];
    left--;
    const [feet, degrees] = [Math.round(depth * 3.28), dice.reading(40, 90)];
    return noisy(dice, 8, {
      0: [toBcd(minute % 60), (dice.reading(0, 15) << 4) | Math.floor(minute / 60)],
      ...(isAeris
        ? { 2: midway(dice, feet), 6: midway(dice, degrees) }
        : { 3: feet, 5: [0x00, 0x01, 0x10, 0x32][dice.reading(0, 3)], 6: degrees }),
    });
  });
  if (isIrregular) stored.splice(3, 0, new Uint8Array(8), new Uint8Array(8).fill(0xff));
  return stored;
}

function headerOf(dice: Dice, { isAeris, index }: Plan) {
  const start = startOf(dice, index * 11);
  const [month, day, hours] = [dice.isUndated ? 0 : start.getUTCMonth() + 1, start.getUTCDate(), start.getUTCHours()];
  const [hour, afternoon, year] = [hours % 12 || 12, Number(hours >= 12), dice.int(0, isAeris ? 15 : 25)];
  const header = noisy(dice, 40, { 0: toBcd(start.getUTCMinutes()) });
  const dayOfMonth = month === 2 ? Math.min(day, 28) : day;
  if (isAeris) {
    return put(header, {
      1: (header[1] & 0xf0) | (hour % 10),
      2: ((dayOfMonth & 0x0f) << 4) | year,
      3: (month << 4) | (afternoon << 3) | (header[3] & 0x04) | ((dayOfMonth >> 4) << 1) | Math.floor(hour / 10),
    });
  }
  return put(header, {
    1: (afternoon << 7) | toBcd(hour),
    3: [(header[3] & 0x80) | toBcd(dayOfMonth), (month << 4) | (year % 10)],
    34: [((year % 10) << 4) | (header[34] & 0x0f), (Math.floor(year / 10) << 6) | (header[35] & 0x3f)],
  });
}

export function vtProDive(dice: Dice, plan: Plan) {
  const { isAeris, index } = plan;
  const rates = isAeris ? RATES.aeris : RATES.usual;
  // At a slower rate, a long dive would outlast the ten hours that a stamp can hold.
  const [rate, perMinute] = rates[plan.samples > 300 ? 0 : index % rates.length];
  const [begin, end] = index % 3 === 2 ? [0, 0] : [dice.int(1300, 1600), dice.int(200, 500)];
  const [feet, oxygen] = [dice.int(30, isAeris ? 255 : 399), dice.pick([0, 21, 32, 50])];
  const footer = noisy(dice, 16, {
    ...(isAeris ? { 1: feet, 2: midway(dice, oxygen) } : { 0: le16((dice.int(0, 127) << 9) | feet), 3: oxygen }),
    5: le16((dice.int(0, 15) << 12) | end),
  });
  const rest = bytes(padded(samplesOf(dice, plan, perMinute), 40, 8, 0), footer);
  const header = put(headerOf(dice, plan), { 0x26: le16(((isAeris ? rate : rate | dice.pick([0, 8])) << 12) | begin) });
  return bytes(withPointers(header, plan, 32 + rest.length), rest);
}

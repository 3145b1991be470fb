import { bytes, fromHex, joinBytes, toHex } from '../../../../src/streams/bytes/bytes.js';
import { depths, noisy, range, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import type { Case } from '../../../support/kit.js';

/** In half bytes. */
const PLACES = {
  archimede: { year: 2, date: 5, time: 25, average: 22, deepest: 9, temperature: 45, duration: 29, gases: [43] },
  others: { year: 8, date: 10, time: 28, average: 1, deepest: 5, temperature: 22, duration: 25, gases: [46, 44, 42] },
};

const digits = (value: number, count: number) => String(Math.round(value)).padStart(count, '0');

function dive(dice: Dice, { model }: Case, index: number, count: number) {
  const places = model.number === 1 ? PLACES.archimede : PLACES.others;
  const start = startOf(dice, index * 7);
  const gasCount = (index + 1) % (places.gases.length + 1);
  const header = toHex(noisy(dice, 32)).split('');
  const put = (place: number, text: string) => header.splice(place, text.length, ...text.split(''));
  put(places.year, digits(start.getUTCFullYear() - 2000, 2));
  put(places.date, dice.isUndated ? '000' : (start.getUTCMonth() + 1).toString(16) + digits(start.getUTCDate(), 2));
  put(places.time, digits(start.getUTCHours(), 2) + digits(start.getUTCMinutes(), 2));
  for (const place of [places.average, places.deepest, places.temperature, places.duration])
    put(place, digits(dice.int(20, 350), 3));
  places.gases.forEach((place, gas) => put(place, gas < gasCount ? digits(dice.int(21, 99), 2) : 'F0'));

  const samples = depths(dice, count).map((depth) => {
    if (dice.isSteady) return fromHex(digits(depth * 10, 4));
    const isLong = dice.chance(0.15);
    const status = (isLong ? 8 : 0) | (dice.int(0, Math.max(0, gasCount - 1)) << 1) | dice.int(0, 1);
    return bytes(fromHex(status.toString(16) + digits(depth * 10, 3)), dice.bytes(isLong ? 4 : 0));
  });
  const data = bytes(fromHex(header.join('')), joinBytes(samples), 0xff, 0xff);
  return model.family === 'edy' ? bytes(data, noisy(dice, -data.length & 31)) : data;
}

/** Dives of an Edy, which fill whole pages, or of an N2iTiON3. */
export const build = (dice: Dice, testCase: Case) =>
  range(testCase.count)
    .map((index) => dive(dice, testCase, index, testCase.samples ?? 6))
    .reverse();

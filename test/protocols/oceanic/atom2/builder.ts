import { clockSeconds } from '../../../../src/dives/time.js';
import { FORMAT, type Format } from '../../../../src/protocols/oceanic/common/atom2-formats.js';
import type { MemoryMap } from '../../../../src/protocols/oceanic/common/memory-map.js';
import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { readFields, toBcd, u16le } from '../../../../src/streams/bytes/fields.js';
import { ringAddress } from '../../../../src/streams/index.js';
import { depths, le16, noisy, put, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

// With so many layouts, bytes are drawn at random until our own tables read something sensible in them. That proves
// nothing by itself: where a table is wrong, the reference reads other values in the same bytes.

interface Plan {
  format: Format | 'veo250';
  memory: MemoryMap;
  /** Where the profile begins. */
  address: number;
  mode: number;
  samples: number;
  isEventful: boolean;
}

/** Years that give the same decade in the reference, which asks the real clock, until 2028. */
const isStableYear = (year: number) => year <= 5 || (year >= 9 && year <= 25);

export function withPointers(header: Uint8Array, { memory, address }: Pick<Plan, 'memory' | 'address'>, size: number) {
  const pageSize = memory.highMemory ? 256 : 16;
  const last = ringAddress(memory.profiles, address + Math.ceil(size / pageSize) * pageSize - pageSize);
  const [firstPage, lastPage] = [address, last].map((at) => (at - (memory.highMemory ?? 0)) / pageSize);
  const mask = Math.max(0x1000, 2 ** Math.ceil(Math.log2((memory.size - (memory.highMemory ?? 0)) / pageSize))) - 1;
  const merged = (at: number, page: number, bits = mask) => le16((u16le(header, at) & ~bits) | page);
  if (memory.highMemory) put(header, { 12: merged(12, size / 16 - 1, 0xefff) });
  if (memory.pointers === 'packed')
    return put(header, { 5: [firstPage & 0xff, (firstPage >> 8) | ((lastPage & 0x0f) << 4), lastPage >> 4] });
  if (memory.pointers === 'late-addresses') return put(header, { 16: [...le16(address), ...le16(last)] });
  const at = memory.pointers === 'words' ? 4 : 16;
  return put(header, { [at]: [...merged(at, firstPage), ...merged(at + 2, lastPage)] });
}

function scubaSamples(dice: Dice, format: Format, { samples, isEventful }: Plan) {
  const isSensible = (sample: Uint8Array, depth: number) =>
    sample[0] !== 0xaa &&
    sample[0] !== 0xbb &&
    Math.abs(format.depth(sample) / 52.5 - depth) < 4 &&
    Math.abs(format.temperature(sample, 70) - 70) < 30;
  const level = new Map<number, Uint8Array>();
  const stored: Uint8Array[] = depths(dice, samples).map((depth, index) => {
    // The fourth repeats the time of the third.
    const seconds = 50 * (isEventful && index === 3 ? 3 : index + 1);
    const draw = () => {
      const sample = level.get(depth)?.slice() ?? dice.bytes(format.sampleSize);
      if (format.time)
        put(sample, {
          0: [
            toBcd(Math.floor(seconds / 60) % 60),
            (sample[1] & 0xf0) | Math.floor(seconds / 3600),
            toBcd(seconds % 60),
          ],
        });
      if (format.gas) sample[0] = (sample[0] & 0xf8) | (1 + Math.floor((6 * index) / samples));
      // A pressure that falls from sample to sample must not run out.
      if (format.pressure === FORMAT.basic.pressure) sample[1] &= samples > 50 ? 0x01 : 0x3f;
      return sample;
    };
    const drawn = dice.until(draw, (sample) => isSensible(sample, depth));
    if (dice.isSteady) level.set(depth, drawn);
    return drawn;
  });
  const tankChange = dice
    .bytes(format.sampleSize)
    .map((value, at) => (at === 0 ? 0xaa : at < 3 ? value : value | 0x04));
  // Where the oxygen overlaps the initial pressure, the pressure comes from a tank change.
  if (format.gases.amongInitial === 3) stored.unshift(tankChange);
  if (!isEventful) return stored;
  const surface = noisy(dice, 16, {
    0: [0xbb, format.interval === FORMAT.basic.interval ? 0x01 : 0x00, dice.pick([0x01, 0x45])],
  });
  stored.splice(-3, 0, tankChange);
  stored.splice(5, 0, surface, new Uint8Array(format.sampleSize));
  return stored;
}

/** Fills the last page of a record. */
export const padded = (parts: Uint8Array[], headerSize: number, entrySize: number, filler: number) => {
  const body = joinBytes(parts);
  return bytes(body, new Uint8Array((16 - ((headerSize - entrySize + body.length) % 16)) % 16).fill(filler));
};

export function reactProDive(dice: Dice, plan: Pick<Plan, 'memory' | 'address' | 'samples'>) {
  const samples = depths(dice, plan.samples).map((depth) =>
    noisy(dice, 8, { 2: Math.round(depth * 3.28), 6: dice.reading(40, 90) }),
  );
  const rest = bytes(
    padded([...samples, new Uint8Array(8)], 40, 8, 0),
    noisy(dice, 16, { 3: [dice.int(0, 59), dice.int(0, 2)], 6: dice.pick([0, 32]) }),
  );
  const header = withPointers(
    noisy(dice, 40, { 1: [(dice.int(0, 1) << 5) | dice.int(1, 28), dice.int(0, 59), dice.int(0, 23)] }),
    plan,
    32 + rest.length,
  );
  header[7] = (header[7] & 0x0f) | (dice.isUndated ? 0 : dice.int(1, 12) << 4);
  return bytes(header, rest);
}

export function atom2Dive(dice: Dice, plan: Plan) {
  const { format, memory } = plan;
  if (format === 'veo250') return reactProDive(dice, plan);
  const { headerSize, isFreediver, initialAt = headerSize - 8, gases } = format;
  const isFreedive = isFreediver || (format.mode && plan.mode === 2);
  const samples = isFreedive
    ? [...depths(dice, plan.samples), 0].map((depth) =>
        noisy(dice, isFreediver ? 2 : 4, { 0: le16(Math.round(depth * 52.5)) }),
      )
    : scubaSamples(dice, format, plan);
  const rest = bytes(padded(samples, headerSize, memory.entrySize, 0xff), dice.bytes(isFreediver ? 0 : 16));

  const draw = () => {
    const header = dice.bytes(headerSize);
    if (isFreediver)
      put(header, {
        2: [toBcd(dice.int(0, 59)), toBcd(dice.int(0, 4))],
        4: le16(dice.int(100, 3000)),
        6: [dice.int(0, 25), dice.isUndated ? 0 : dice.int(1, 12), dice.int(1, 28)].map(toBcd),
      });
    else
      put(header, {
        [initialAt + 2]: le16(plan.isEventful || dice.chance(0.5) ? dice.int(2800, 3300) : 10_000),
        [initialAt + 7]: dice.int(65, 85),
      });
    for (const gas of range(isFreediver ? 0 : gases.count(header))) {
      header[(gases.at ?? initialAt + (gases.amongInitial ?? 4)) + gas * (gases.stride ?? 1)] = dice.isSteady
        ? 0
        : dice.pick([0, 32, 36, 50, 55]);
      if (gases.heliumAt) header[gases.heliumAt + gas] = dice.isSteady ? 0 : dice.pick([0, 20, 45]);
    }
    return withPointers(header, plan, headerSize - memory.entrySize + rest.length);
  };
  const isSensible = (header: Uint8Array) => {
    const date = readFields(format.date, header);
    const isValid =
      isStableYear(date.year) && date.day <= 28 && clockSeconds({ ...date, year: 2000 + date.year }) !== undefined;
    return (dice.isUndated ? date.month === 0 : isValid) && (format.mode?.(header) ?? plan.mode) === plan.mode;
  };
  return bytes(dice.until(draw, isSensible), rest);
}

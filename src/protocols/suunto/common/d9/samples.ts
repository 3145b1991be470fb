// The profiles of the d9 and vyper2 families.
import {
  addPressure, field, formatError, hasCode, hexNumber, i8, readFields, section, slices, startsWith, u16le, u8,
  type Draft, type Reader, type Sample
} from '../../../../driver/index.js';
import { EventReader, type Breathing } from './events.js';
import type { Format } from './formats.js';

interface Quantity {
  size: number;
  read: Reader;
  /** The raw value that stands for no reading. */
  none?: number;
  store(sample: Sample, value: number): void;
}

const QUANTITIES: Readonly<Record<number, Quantity>> = {
  0x64: { size: 2, read: u16le, store: (sample, depth) => (sample.depth = depth) },
  0x68: { size: 2, read: u16le, none: 0xffff, store: (sample, pressure) => addPressure(sample, 0, pressure) },
  0x74: { size: 1, read: i8, store: (sample, temperature) => (sample.temperature = temperature) },
};

/** A channel is written in each sample whose number is a multiple of `every`, or never if that is 0. */
const CHANNEL = { type: field(0), every: field(1), scale: field(2, u8, 0x1c) };
const CHANNEL_SIZE = 3;
const MAX_CHANNELS = 3;
const DIVISORS = [1, 2, 4, 5, 10, 50, 100, 1000];

/** A profile opens as a group of events ends: with the number of the next sample that has any. */
const OPENING = { mark: [0x01, 0x00, 0x00], size: 5, firstEvents: field(3, u16le) };
const EXTRA_BLOCK_SIZE = 12;

export function readSamples(draft: Draft, data: Uint8Array, format: Format, breathing: Breathing): void {
  const count = u8(data, format.channelsAt);
  if (count === 0 || count > MAX_CHANNELS) throw formatError(`The dive is said to have ${count} channels`);
  const list = section(data, format.channelsAt + 2, count * CHANNEL_SIZE);
  const channels = Array.from(slices(list, CHANNEL_SIZE), (entry) => readFields(CHANNEL, entry)).filter(
    ({ every }) => every > 0,
  );
  const interval = format.interval(data);
  if (interval === 0) throw formatError('The dive has no sample interval');
  if (channels.length === 0) return draft.warn('No channel is ever written, so the dive has no samples');
  const unknown = channels.find(({ type }) => !(type in QUANTITIES));
  if (unknown) return draft.warn(`The channel ${hexNumber(unknown.type)} is not known, so no sample can be read`);

  let offset = format.channelsAt + 2 + list.length;
  if (format.mayHaveExtraBlock && !startsWith(data.subarray(offset), OPENING.mark)) offset += EXTRA_BLOCK_SIZE;
  const events = new EventReader(draft, format, breathing, OPENING.firstEvents(data, offset));
  offset += OPENING.size;

  for (let index = 0; offset < data.length; index++) {
    const sample: Sample = { time: index * interval };
    try {
      for (const { type, every, scale } of channels) {
        if (index % every !== 0) continue;
        const quantity = QUANTITIES[type]!;
        const raw = quantity.read(data, offset);
        if (raw !== quantity.none) quantity.store(sample, raw / DIVISORS[scale]!);
        offset += quantity.size;
      }
      offset = events.follow(sample, index + 1, data, offset);
    } catch (error) {
      if (!hasCode(error, 'data-format')) throw error;
      return draft.warn(`The profile cannot be read from ${sample.time} s on. ${error.message}`);
    }
    draft.add(sample);
  }
}

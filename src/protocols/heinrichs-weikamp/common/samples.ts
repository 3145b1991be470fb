import {
  addEvent, field, flag, formatError, hundredths, LIMITS, requireBytes, sameBytes, startsWith, u16le, u8, type Draft,
  type Sample
} from '../../../driver/index.js';
import { ALARMS, CHANNELS, LAST_KNOWN_CHANNEL, PPO2 } from './sample-values.js';
import type { Context, DataEvent, EventLayout, Read } from './sample-values.js';
import { HEADER_END_MARKER, START_MARKER } from './summary.js';

export const END_MARKER = [0xfd, 0xfd] as const;

/** What hwOS sends for a profile that has been overwritten: its length, and the end marker. */
export const EMPTIED_PROFILE = [0x08, 0x00, 0x00, ...END_MARKER] as const;

const SAMPLE = {
  depth: hundredths(field(0, u16le)),
  hasEvents: flag(2, 0x80),
  extraSize: field(2, u8, 0x7f),
  extrasAt: 3,
};
/** In an event byte: another follows. */
const MORE = 0x80;

interface Channel {
  type: number;
  size: number;
  divisor: number;
}

/** How a dive's samples are stored. */
export interface SampleLayout {
  interval: number;
  channels: Channel[];
  events: EventLayout;
}

interface OpenChannel extends Channel {
  read: Read | undefined;
  /** The number of the next sample that has a value of it. */
  due: number;
}

function opened({ type, size, divisor }: Channel, draft: Draft): OpenChannel {
  const read = CHANNELS[type]?.[size];
  if (!read && (type in CHANNELS || type > LAST_KNOWN_CHANNEL)) {
    draft.warn(`Values of the unknown type ${type} and size ${size} were passed over`);
  }
  return { type, size, divisor, read, due: divisor };
}

/** Reads what follows a sample's depth: event bytes, the events' data, and the channels whose turn it is. */
class ExtrasReader {
  readonly #profile: Uint8Array;
  readonly #context: Context;
  readonly #events: EventLayout;
  readonly #channels: OpenChannel[];
  #at = 0;
  #end = 0;
  #doubtfulFrom: number | undefined;

  constructor(profile: Uint8Array, { channels, events }: SampleLayout, context: Context) {
    this.#profile = profile;
    this.#context = context;
    this.#events = events;
    this.#channels = channels.filter(({ divisor }) => divisor > 0).map((channel) => opened(channel, context.draft));
  }

  /** Gives the offset of the next sample. */
  read(sample: Sample, sampleAt: number): number {
    const extrasAt = (this.#at = sampleAt + SAMPLE.extrasAt);
    const doubtfulFrom = (this.#doubtfulFrom ??= this.#context.draft.samples.length - 1);
    this.#end = sampleAt + sampleSize(this.#profile, sampleAt);
    requireBytes(this.#profile, this.#end);
    if (SAMPLE.hasEvents(this.#profile, sampleAt)) this.#readWithEvents(sample);
    else this.#readChannels(sample);
    // A sample without extras fits anywhere, so it lifts no doubt but that of itself.
    const provesFit = this.#end > extrasAt || doubtfulFrom === this.#context.draft.samples.length - 1;
    if (this.#at === this.#end && provesFit) this.#doubtfulFrom = undefined;
    return this.#end;
  }

  /** After lost bytes, samples are read out of step for a while before one is impossible. Spare bytes give them away. */
  dropDoubtful(): void {
    if (this.#doubtfulFrom !== undefined) this.#context.draft.samples.length = this.#doubtfulFrom;
  }

  /** Moves past a value, and gives its offset. */
  #take(sample: Sample, size: number): number {
    this.#at += size;
    if (this.#at > this.#end) throw formatError(`The sample at ${sample.time} s is shorter than what it announces`);
    return this.#at - size;
  }

  #readWithEvents(sample: Sample): void {
    let bits = 0;
    for (let shift = 0, hasMore = true; hasMore; shift += 8) {
      const value = u8(this.#profile, this.#take(sample, 1));
      if (shift < 16) bits |= value << shift;
      hasMore = this.#events.isChained && (value & MORE) !== 0;
    }
    const alarm = ALARMS[bits & 0x0f];
    if (alarm) addEvent(sample, { type: alarm });
    this.#readEvents(sample, this.#events.beforeChannels, bits);
    this.#readChannels(sample);
    this.#readEvents(sample, this.#events.afterChannels, bits);
    const { draft, loop, isBailedOut } = this.#context;
    if (loop) draft.diveIn(sample, isBailedOut ? 'open-circuit' : loop);
  }

  #readEvents(sample: Sample, events: DataEvent[], bits: number): void {
    for (const { bit, size, read } of events) {
      if (!(bits & bit)) continue;
      const at = this.#take(sample, size);
      read?.(sample, this.#profile, at, this.#context);
    }
  }

  #readChannels(sample: Sample): void {
    const { draft, quirks } = this.#context;
    const number = draft.samples.length;
    for (const channel of this.#channels) {
      if (channel.due !== number) continue;
      // Once it is found absent, it is never due again.
      if (channel.type === PPO2 && quirks.listsAbsentPpo2 && this.#at + channel.size > this.#end) continue;
      channel.due += channel.divisor;
      const at = this.#take(sample, channel.size);
      channel.read?.(sample, this.#profile, at, this.#context);
    }
  }
}

export const sampleSize = (profile: Uint8Array, at: number): number => SAMPLE.extrasAt + SAMPLE.extraSize(profile, at);

export const isEmpty = (profile: Uint8Array): boolean =>
  [[], END_MARKER, EMPTIED_PROFILE].some((empty) => sameBytes(profile, empty));

/** `begin` is given the first sample before its own values are read. */
export function readSamples(
  profile: Uint8Array,
  layout: SampleLayout,
  context: Context,
  begin: (first: Sample) => void,
): void {
  const { draft } = context;
  const { interval } = layout;
  if (interval === 0) return draft.warn('The sample interval is 0, so the samples have no times and are left out');
  const extras = new ExtrasReader(profile, layout, context);

  let at = 0;
  try {
    while (at + SAMPLE.extrasAt <= profile.length) {
      const sample = draft.add({ time: (draft.samples.length + 1) * interval, depth: SAMPLE.depth(profile, at) });
      if (draft.samples.length === 1) begin(sample);
      at = extras.read(sample, at);
    }
    if (!sameBytes(profile.subarray(at), END_MARKER)) throw formatError('Its profile lacks the end marker');
  } catch (error) {
    if (draft.samples.length < LIMITS.samples) extras.dropDoubtful();
    throw error;
  }
}

/** Only a header between its markers shows that a record whose profile cannot be read is a dive at all. */
export function salvageAfter(header: Uint8Array, draft: Draft, readProfile: () => void): void {
  const isMarked = startsWith(header, START_MARKER) && sameBytes(header.subarray(-2), HEADER_END_MARKER);
  if (isMarked) draft.salvage(readProfile);
  else readProfile();
}

export function checkSize(profile: Uint8Array, declared: number | undefined, draft: Draft): void {
  if (declared === undefined || profile.length === declared) return;
  draft.warn(`The profile has ${profile.length} bytes, but its header declares ${declared}, so its times may be wrong`);
}

import {
  entryInHand, instant, toHex, u32le, type ClockPair, type Entry, type Job, type StartTime
} from '../../../driver/index.js';

/** How dives are told apart in a memory that has no index. */
export interface DiveMarks {
  headerSize: number;
  timestampAt: number;
  /** The size of the mark that begins a dive. */
  markSize: number;
  isStart(memory: Uint8Array, address: number): boolean;
  /** The size of the dive that `data` begins with, if it ends there. */
  sizeOf(data: Uint8Array): number | undefined;
}

export const startOf = (timestamp: number, { deviceTime, hostTime }: ClockPair): StartTime | undefined =>
  instant(hostTime - deviceTime + timestamp);

/** Cuts dives out of a memory, from its end backwards, as far as it has been read. */
export class Log {
  readonly #job: Job;
  readonly #clock: ClockPair;
  readonly #marks: DiveMarks;
  readonly #memory: Uint8Array;
  /** Where the dive that was found last begins. */
  #limit: number;
  #address: number;

  constructor(job: Job, clock: ClockPair, marks: DiveMarks, memory: Uint8Array) {
    this.#job = job;
    this.#clock = clock;
    this.#marks = marks;
    this.#memory = memory;
    this.#limit = memory.length;
    this.#address = memory.length - marks.markSize;
  }

  /** The dives not yet given that begin at `floor` or above, newest first. */
  *downTo(floor: number): Generator<Entry> {
    const marks = this.#marks;
    const known = this.#memory.subarray(floor);
    for (; this.#address >= floor; this.#address--) {
      if (!marks.isStart(known, this.#address - floor)) continue;
      const data = this.#memory.subarray(this.#address, this.#limit);
      this.#limit = this.#address;
      this.#address -= marks.markSize - 1;

      const size = marks.sizeOf(data);
      const fingerprint = data.slice(marks.timestampAt, marks.timestampAt + 4);
      const start: Entry['start'] = () => startOf(u32le(fingerprint, 0), this.#clock);
      if (size === undefined) this.#job.skip(`Dive ${toHex(fingerprint)} has no end, and is left out`);
      else yield { ...entryInHand(data.slice(0, size), fingerprint), start };
    }
  }
}

/** The size up to and with the first run of `count` bytes of `FF` from `offset` on. */
export function sizeWithFooter(data: Uint8Array, offset: number, count: number): number | undefined {
  for (let run = 0, at = offset; at < data.length; at++) {
    run = data[at] === 0xff ? run + 1 : 0;
    if (run === count) return at + 1;
  }
  return undefined;
}

import { tap, type Observable } from 'rxjs';
import {
  hasCode, joinBytes, protocolError, resyncAndRetry, sameBytes, step, steps, toHex, type Progress, type Script
} from '../../../driver/index.js';
import { fingerprintOf, isDive, partsOf, preambleOf, stampOf } from './log.js';
import { readSize, requestDives, type Channel } from './protocol.js';
import { Transfer } from './transfer.js';

/** How far a log has been read. */
export interface Place {
  /** The latest start among the dives so far, and the earliest. */
  stamp: number;
  earliest: number;
  /** How many bytes they have. */
  offset: number;
}

/** The `earliest` of no dives, or of unknown ones. */
export const NEVER = 0xffff_ffff;

interface Beginning {
  /** Only the dives that began after this are read. */
  since?: number;
  /** Where to go on, if that still holds. */
  place?: Place;
  /** Whether the clock shows that the dives made since then are later than that place. */
  isClockSound?: boolean;
}

/** The rest of the bar is left for a stream that has to come again. */
const STREAM_SHARE = 0.98;

/** Reads a device's log from its oldest dive on. After a fault it asks again for what follows the last sound dive. */
export class LogReader {
  readonly #channel: Channel;
  readonly #start: Place;
  readonly #progress: Progress;
  /** What was handed out before the log had to be read from its start again, by its preamble. */
  readonly #given = new Map<string, Uint8Array[]>();
  #place: Place;
  #mayHaveShrunk: boolean;
  #read: Uint8Array[] = [];
  #logSize = 0;
  #transfer: Transfer | undefined;
  /** The rest of the log, as a reading that did not divide into sound dives had it. */
  #unconfirmed: Uint8Array | undefined;
  /** How many bytes the last stream lacked, until a dive of the next has come. */
  #shortfall = 0;

  constructor(channel: Channel, progress: Progress, { since = 0, place, isClockSound = false }: Beginning = {}) {
    this.#channel = channel;
    this.#progress = progress;
    this.#start = { stamp: since, earliest: NEVER, offset: 0 };
    this.#place = place ?? this.#start;
    this.#mayHaveShrunk = isClockSound;
  }

  get place(): Place {
    return this.#place;
  }

  /** The log as far as this reader has read it. */
  get bytes(): Uint8Array {
    return joinBytes(this.#read);
  }

  /** The next dive, or several parts of the log at once, or none at its end. Each call has its own retries. */
  next(): Observable<Uint8Array[]> {
    return steps(() => this.#newParts()).pipe(
      tap({ error: (error: unknown) => this.#abandon(error) }),
      // That is far more than the log and its framing.
      resyncAndRetry(this.#channel.wire, { streamSize: () => 4 * this.#logSize }),
    );
  }

  *#newParts(): Script<Uint8Array[]> {
    const { wire } = this.#channel;
    for (;;) {
      const transfer = (this.#transfer ??= yield* this.#request());
      if (transfer.isOver) return [];
      const dive = wire.policy.verify ? undefined : yield* transfer.soundDive();
      if (dive) this.#refuseSplice(dive);
      const parts = dive ? [dive] : this.#confirmed(yield* transfer.rest());
      const fresh = parts.filter((part) => this.#pass(part));
      if (fresh.length === 0) continue;
      if (dive && this.#unconfirmed) wire.warn('retry', 'A dive came damaged, and was read again');
      this.#unconfirmed = undefined;
      return fresh;
    }
  }

  *#request(): Script<Transfer> {
    const channel = this.#channel;
    const total = (this.#logSize = yield* step(readSize(channel, this.#start.stamp)));
    const offset = yield* this.#offsetIn(total);
    if (offset === 0) this.#rewind();
    else this.#place = { ...this.#place, offset };
    const size = total - offset;
    if (size > 0) yield* step(requestDives(channel, this.#place.stamp, size));
    const isFirstOfTwo = channel.wire.policy.verify && !this.#unconfirmed;
    return new Transfer(channel, size, this.#progress.rest().part(0, isFirstOfTwo ? STREAM_SHARE / 2 : STREAM_SHARE));
  }

  /**
   * How many bytes the device may skip. It can only skip by time, and a clock that was set back puts new dives among the
   * old. So they must be just the bytes before the place, or what is left of them since a full log made room for new dives.
   */
  *#offsetIn(total: number): Script<number> {
    const { stamp, earliest, offset } = this.#place;
    if (offset === 0) return 0;
    const skipped = total - (yield* step(readSize(this.#channel, stamp)));
    if (skipped === offset) return offset;
    if (!this.#mayHaveShrunk || skipped <= 0 || skipped >= Math.min(offset, total)) return 0;
    // A clock that began again, and has been set right since, leaves dives that are earlier than all the known ones.
    return (yield* step(readSize(this.#channel, Math.max(0, earliest - 1)))) === total ? skipped : 0;
  }

  #rewind(): void {
    for (const part of this.#read.splice(0)) {
      const preamble = toHex(preambleOf(part));
      this.#given.set(preamble, [...(this.#given.get(preamble) ?? []), part]);
    }
    this.#place = this.#start;
  }

  /** Only two readings that agree tell an odd log from a bad line. The first gives no parts, and ends its transfer. */
  #confirmed(rest: Uint8Array): Uint8Array[] {
    const earlier = this.#unconfirmed;
    if (earlier && sameBytes(earlier, rest)) return partsOf(rest);
    this.#unconfirmed = rest;
    this.#transfer = undefined;
    if (earlier) throw protocolError('Reading the dives failed: two readings differ');
    return [];
  }

  #abandon(error: unknown): void {
    if (this.#transfer) this.#shortfall = hasCode(error, 'timeout') ? this.#transfer.left : 0;
    this.#transfer = undefined;
  }

  /** If just this dive's length was missing, its end may have passed for the end of the dive before it. */
  #refuseSplice({ length }: Uint8Array): void {
    const mayBeSpliced = length === this.#shortfall && this.#read.length > 0;
    this.#shortfall = 0;
    if (!mayBeSpliced) return;
    this.#rewind();
    throw protocolError('Reading the dives failed: the gap may have begun in an earlier dive');
  }

  /** Moves past a part of the log, and tells whether it is new. */
  #pass(part: Uint8Array): boolean {
    const { stamp, earliest, offset } = this.#place;
    const starts = isDive(part) ? [stampOf(part)] : [];
    this.#place = {
      stamp: Math.max(stamp, ...starts),
      earliest: Math.min(earliest, ...starts),
      offset: offset + part.length,
    };
    this.#mayHaveShrunk = false;
    this.#read.push(part);

    const earlier = this.#given.get(toHex(preambleOf(part))) ?? [];
    if (earlier.some((version) => sameBytes(version, part))) return false;
    if (earlier.length > 0 && isDive(part)) {
      const message = `Dive ${toHex(fingerprintOf(part))} came again with other bytes, so one of the two is damaged`;
      this.#channel.wire.warn('dive-data', message);
    }
    return true;
  }
}

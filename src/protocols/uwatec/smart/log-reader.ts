import { tap, type Observable } from 'rxjs';
import {
  hasCode,
  joinBytes,
  probe,
  protocolError,
  resyncAndRetry,
  sameBytes,
  step,
  steps,
  toHex,
  waitedOut,
  type Progress,
  type Script,
} from '../../../driver/index.js';
import { fingerprintOf, isDive, partsOf, preambleOf, stampOf } from './log.js';
import { readSize, requestDives, type Channel } from './protocol.js';
import { Transfer } from './transfer.js';

/** How far a log has been read. */
export interface Place {
  /** The latest start among the dives so far. */
  stamp: number;
  /** How many bytes they have. */
  offset: number;
}

/** The rest of the bar is left for a stream that has to come again. */
const STREAM_SHARE = 0.98;

/** Reads a device's log from its oldest dive on. After a fault it asks again for what follows the last sound dive. */
export class LogReader {
  readonly #channel: Channel;
  readonly #start: Place;
  readonly #progress: Progress;
  /** What has been handed out, by its preamble. */
  readonly #given = new Map<string, Uint8Array[]>();
  #place: Place;
  #read: Uint8Array[] = [];
  #logSize = 0;
  #transfer: Transfer | undefined;
  /** How many bytes the last stream lacked, until a dive of the next has come. */
  #shortfall = 0;

  /** It reads the dives that began after `since`, going on from `place` if that still holds. */
  constructor(channel: Channel, progress: Progress, since = 0, place?: Place) {
    this.#channel = channel;
    this.#progress = progress;
    this.#start = { stamp: since, offset: 0 };
    this.#place = place ?? this.#start;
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
    const { wire } = this.#channel;
    // The limit is far more than the log and its framing.
    const patiently = waitedOut<Uint8Array[]>(wire, wire.policy.quiet, () => 4 * this.#logSize);
    return steps(() => this.#newParts()).pipe(
      tap({ error: (error: unknown) => this.#abandon(error) }),
      patiently,
      resyncAndRetry(wire, { regain: probe(wire).pipe(patiently) }),
    );
  }

  *#newParts(): Script<Uint8Array[]> {
    for (;;) {
      const transfer = (this.#transfer ??= yield* this.#request());
      if (transfer.isOver) return [];
      const dive = this.#channel.wire.policy.verify ? undefined : yield* transfer.soundDive();
      if (dive) this.#refuseSplice(dive);
      const parts = dive ? [dive] : partsOf(yield* this.#confirmedRest(transfer));
      const fresh = parts.filter((part) => this.#pass(part));
      if (fresh.length > 0) return fresh;
    }
  }

  /**
   * The device can only skip by time, and a clock that was set back puts new dives among the old. So the place holds
   * only if the device would skip exactly the bytes before it.
   */
  *#request(): Script<Transfer> {
    const channel = this.#channel;
    const total = (this.#logSize = yield* step(readSize(channel, this.#start.stamp)));
    const { stamp, offset } = this.#place;
    if (offset === 0 || total - (yield* step(readSize(channel, stamp))) !== offset) {
      this.#place = this.#start;
      this.#read = [];
    }
    const size = total - this.#place.offset;
    if (size > 0) yield* step(requestDives(channel, this.#place.stamp, size));
    const isFirstOfTwo = channel.wire.policy.verify && !this.#transfer;
    return new Transfer(channel, size, this.#progress.rest().part(0, isFirstOfTwo ? STREAM_SHARE / 2 : STREAM_SHARE));
  }

  /** Only two readings that agree tell an odd log from a bad line. */
  *#confirmedRest(transfer: Transfer): Script<Uint8Array> {
    let first = yield* transfer.rest();
    let second = yield* (yield* this.#request()).rest();
    // The place did not hold, so the second reading began at the start.
    if (second.length > first.length) [first, second] = [second, yield* (yield* this.#request()).rest()];
    if (sameBytes(first, second)) return second;
    throw protocolError('Reading the dives failed: two readings differ');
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
    this.#place = this.#start;
    throw protocolError('Reading the dives failed: the gap may have begun in an earlier dive');
  }

  /** Moves past a part of the log, and tells whether it is new. */
  #pass(part: Uint8Array): boolean {
    const { stamp, offset } = this.#place;
    this.#place = { stamp: isDive(part) ? Math.max(stamp, stampOf(part)) : stamp, offset: offset + part.length };
    this.#read.push(part);

    const preamble = toHex(preambleOf(part));
    const earlier = this.#given.get(preamble) ?? [];
    if (earlier.some((version) => sameBytes(version, part))) return false;
    if (earlier.length > 0 && isDive(part)) {
      const message = `Dive ${toHex(fingerprintOf(part))} came again with other bytes, so one of the two is damaged`;
      this.#channel.wire.warn('dive-data', message);
    }
    this.#given.set(preamble, [...earlier, part]);
    return true;
  }
}

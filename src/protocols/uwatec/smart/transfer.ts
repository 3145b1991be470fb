import {
  ByteQueue, checkRecordSize, NO_BYTES, sameBytes, step, type Progress, type Script
} from '../../../driver/index.js';
import { isDive, isMarkedAt, lengthOf, MARKER, nextMarker, PREAMBLE_SIZE } from './log.js';
import { readPiece, runsOn, type Channel } from './protocol.js';

/** In milliseconds: the most that is waited for a piece too many, and what is added to the longest gap so far. */
const AFTER_STREAM = { most: 300, margin: 2 };

/** A byte stream comes in chunks of any size, and short ones are often equal. */
const SHORTEST_COPY = 16;

/** One stream of dives, as it comes in. Nothing numbers its pieces, so only its own structure shows that it is whole. */
export class Transfer {
  readonly #channel: Channel;
  readonly #size: number;
  readonly #progress: Progress;
  readonly #received = new ByteQueue();
  #left: number;
  #shortestPiece = Infinity;
  #longestGap = 0;
  #lastPiece: Uint8Array = NO_BYTES;
  /** Whether it may have had extra bytes: it went on past its size, or a piece came twice on a line that has failed. */
  #isInDoubt = false;

  constructor(channel: Channel, size: number, progress: Progress) {
    this.#channel = channel;
    this.#size = this.#left = size;
    this.#progress = progress;
  }

  /** How many bytes have yet to come. */
  get left(): number {
    return this.#left;
  }

  get isOver(): boolean {
    return this.#left === 0 && this.#received.length === 0;
  }

  /** The next dive, if it ends just where the one after it begins or the stream ends. Else nothing is taken. */
  *soundDive(): Script<Uint8Array | undefined> {
    yield* this.#receive(PREAMBLE_SIZE);
    if (!isDive(this.#received.peek())) return undefined;
    const length = lengthOf(this.#received.peek());
    yield* this.#receive(length + MARKER.length);
    const data = this.#received.peek();
    const fits = length >= PREAMBLE_SIZE && (length === data.length || isMarkedAt(data, length));
    // The start of a later dive could make up for lost pieces.
    return fits && !this.#isInDoubt && nextMarker(data, 1) === length ? this.#received.take(length) : undefined;
  }

  /** All that has not been taken, up to the end of the stream. */
  *rest(): Script<Uint8Array> {
    yield* this.#receive(Infinity);
    return this.#received.take();
  }

  *#receive(count: number): Script {
    const { scheduler } = this.#channel.wire;
    while (this.#received.length < count && this.#left > 0) {
      const askedAt = scheduler.now();
      const piece = yield* step(readPiece(this.#channel, this.#left));
      this.#longestGap = Math.max(this.#longestGap, scheduler.now() - askedAt);
      const due = piece.subarray(0, this.#left);
      this.#left -= due.length;
      checkRecordSize(this.#received.push(due).length);
      this.#progress.report(this.#size - this.#left, this.#size);
      const runsOver = this.#left === 0 && ((yield* this.#runsOnAfter(piece)) || piece.length > due.length);
      const mayBeCopy = this.#channel.hasFailed && piece.length >= SHORTEST_COPY && sameBytes(piece, this.#lastPiece);
      if (runsOver || mayBeCopy) this.#isInDoubt = true;
      this.#lastPiece = piece;
      this.#shortestPiece = Math.min(this.#shortestPiece, piece.length);
    }
  }

  /** A piece that is shorter than all before it is the device's last. After any other, the next would come in its rhythm. */
  #runsOnAfter({ length }: Uint8Array): Script<boolean> {
    const wait = Math.min(AFTER_STREAM.most, this.#longestGap + AFTER_STREAM.margin);
    return step(runsOn(this.#channel, length < this.#shortestPiece ? 0 : wait));
  }
}

import {
  ByteQueue,
  checkRecordSize,
  protocolError,
  sameBytes,
  step,
  type Progress,
  type Script,
} from '../../../driver/index.js';
import { isDive, isMarkedAt, lengthOf, MARKER, nextMarker, PREAMBLE_SIZE } from './log.js';
import { awaitEnd, readPiece, type Channel } from './protocol.js';

/** One stream of dives, as it comes in. Nothing numbers its pieces, so only its own structure shows that it is whole. */
export class Transfer {
  readonly #channel: Channel;
  readonly #size: number;
  readonly #progress: Progress;
  readonly #received = new ByteQueue();
  #left: number;
  #lastPiece: Uint8Array | undefined;
  #mayHaveCopy = false;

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
    // A doubled piece could make up for a lost one, and so could the start of a later dive.
    return fits && !this.#mayHaveCopy && nextMarker(data, 1) === length ? this.#received.take(length) : undefined;
  }

  /** All that has not been taken, up to the end of the stream. */
  *rest(): Script<Uint8Array> {
    yield* this.#receive(Infinity);
    return this.#received.take();
  }

  *#receive(count: number): Script {
    while (this.#received.length < count && this.#left > 0) {
      const piece = yield* step(readPiece(this.#channel, this.#left));
      if (this.#lastPiece && sameBytes(piece, this.#lastPiece)) {
        if (piece.length === 0) throw protocolError('Reading the dives failed: the packets are empty');
        this.#mayHaveCopy ||= piece.length >= this.#channel.framing.shortestCopy;
      }
      this.#lastPiece = piece;
      this.#left -= piece.length;
      checkRecordSize(this.#received.push(piece).length);
      this.#progress.report(this.#size - this.#left, this.#size);
      if (this.#left === 0) yield* step(awaitEnd(this.#channel));
    }
  }
}

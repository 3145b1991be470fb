import { catchError, Observable, of, type MonoTypeOperatorFunction, type OperatorFunction } from 'rxjs';
import { queueing, type ByteQueue, type Incoming } from '../bytes/byte-queue.js';
import { preview } from '../bytes/bytes.js';
import { DiveStreamError, hasCode, protocolError } from '../errors.js';
import type { Field } from '../bytes/fields.js';
import type { Wire } from '../wire/wire.js';

/** Turns bytes, however they were split, into frames. */
export type Framer = OperatorFunction<Incoming, Uint8Array>;

/** Takes one whole frame off the queue, or leaves the queue alone and returns nothing. */
export type Cutter = (unread: ByteQueue) => Uint8Array | undefined;

/** The longest frame that a framer waits for, unless told otherwise. */
export const DEFAULT_MAX_FRAME = 65_536;

/** Makes a framer. Each subscription gets a cutter of its own, which may therefore keep state. */
export function framer(createCutter: () => Cutter): Framer {
  return (source) =>
    new Observable((subscriber) => {
      const cut = createCutter();
      const queueOf = queueing();
      let rest: ByteQueue | undefined;
      return source.subscribe({
        next(input) {
          const unread = (rest = queueOf(input));
          try {
            for (let frame; !subscriber.closed && (frame = cut(unread));) subscriber.next(frame);
          } catch (error) {
            subscriber.error(error);
          }
        },
        error: (error: unknown) => subscriber.error(error),
        complete() {
          if (!rest?.length) subscriber.complete();
          else subscriber.error(protocolError(`the input ended inside the frame ${preview(rest.peek())}`));
        },
      });
    });
}

/** Frames of `size` bytes. */
export function fixed(size: number): Framer {
  if (!(Number.isInteger(size) && size > 0)) {
    throw new DiveStreamError('invalid-argument', `A frame cannot be ${size} bytes long`);
  }
  return framer(() => (unread) => (unread.length >= size ? unread.take(size) : undefined));
}

/** Each packet of a BLE, HID or USB link, as it came. */
export const packets = (): Framer => framer(() => (unread) => (unread.length > 0 ? unread.takeChunk() : undefined));

export interface LengthPrefix {
  /** How many bytes come before the body. */
  header: number;
  /** Reads the size of the body from the header. */
  length: Field;
  /** How many bytes follow the body, such as a checksum. */
  trailer?: number;
  maxSize?: number;
}

function cutByLength({ header, length, trailer = 0, maxSize = DEFAULT_MAX_FRAME }: LengthPrefix): Cutter {
  return (unread) => {
    if (unread.length < header) return undefined;
    const size = header + length(unread.peek()) + trailer;
    if (size < header || size > maxSize) {
      throw protocolError(`expected a frame of ${header} to ${maxSize} bytes but its header announces ${size}`);
    }
    return unread.length >= size ? unread.take(size) : undefined;
  };
}

/** Frames whose header tells their length. Each frame keeps its header and trailer. */
export const lengthPrefixed = (prefix: LengthPrefix): Framer => framer(() => cutByLength(prefix));

/** More than this is another conversation, not the rest of a broken frame. */
const MAX_NOISE = 4096;

/** Like `lengthPrefixed`, but whatever comes before a frame's `start` byte is discarded. */
export function startedBy(wire: Wire, start: number, prefix: LengthPrefix): Framer {
  const cut = cutByLength(prefix);
  return framer(() => (unread) => {
    const position = unread.peek().indexOf(start);
    if (position < 0) {
      if (unread.length <= MAX_NOISE) return undefined;
      throw protocolError(`expected the start byte ${preview([start])} but got ${preview(unread.peek())}`);
    }
    if (position > 0) wire.discarded(unread.take(position));
    return cut(unread);
  });
}

/** Frames that each end in `delimiter`, which is taken off. */
export function delimited(delimiter: number, maxSize = DEFAULT_MAX_FRAME): Framer {
  return framer(() => {
    let searched = 0;
    return (unread) => {
      const end = unread.peek().indexOf(delimiter, searched);
      if ((end < 0 ? unread.length : end) > maxSize) {
        throw protocolError(`expected the delimiter ${preview([delimiter])} within ${maxSize} bytes`);
      }
      searched = end < 0 ? unread.length : 0;
      return end < 0 ? undefined : unread.take(end + 1).subarray(0, end);
    };
  });
}

/** Behind a framer: lets a time-out end the frame too, and gives what has come of it. */
export const orUntilSilence = (wire: Wire): MonoTypeOperatorFunction<Uint8Array> =>
  catchError((error: unknown) => {
    if (hasCode(error, 'timeout') && wire.unread.length > 0) return of(wire.unread.take());
    throw error;
  });

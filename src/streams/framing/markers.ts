import { defer, filter, map, type MonoTypeOperatorFunction, type OperatorFunction } from 'rxjs';
import { queueing, type ByteQueue, type Incoming } from '../bytes/byte-queue.js';
import { preview, sameBytes, startsWith, type BytesLike } from '../bytes/bytes.js';
import { DiveStreamError, protocolError } from '../errors.js';
import type { Wire } from '../wire/wire.js';

/** Lets bytes through once it has taken what must come before them. */
export type Gate = OperatorFunction<Incoming, ByteQueue>;

function gate(createLatch: () => (unread: ByteQueue) => boolean): Gate {
  return (source) =>
    defer(() => {
      const opens = createLatch();
      let open = false;
      return source.pipe(
        map(queueing()),
        filter((unread) => (open ||= opens(unread))),
      );
    });
}

export interface AckOptions {
  /** The byte for "I did not get that": a `protocol` error, so the request is repeated. */
  nak?: number;
  /** Skips a few other bytes ahead of the acknowledgement, and is told which. */
  onNoise?: (noise: Uint8Array) => void;
}

/** More than this is another conversation, not noise. */
const MAX_NOISE = 64;

/** Waits for the byte `ack`, and passes on what follows it. */
export function afterAck(ack: number, { nak, onNoise }: AckOptions = {}): Gate {
  return gate(() => (unread) => {
    const pending = unread.peek();
    const position = pending.subarray(0, onNoise ? MAX_NOISE + 1 : 1).indexOf(ack);
    if (position >= 0) {
      if (position > 0) onNoise?.(unread.take(position));
      unread.take(1);
      return true;
    }
    if (pending.length === 0) return false;
    if (pending[0] === nak) throw protocolError(`the device answered with a NAK (${preview(unread.take(1))})`);
    if (onNoise && pending.length <= MAX_NOISE) return false;
    throw protocolError(`expected ${preview([ack])} but got ${preview(pending)}`);
  });
}

export interface EchoOptions {
  /** The byte for "I do not know that command": an `unsupported` error, which is not retried. */
  refusal?: number;
}

/** Waits for the echo of what was sent, and passes on what follows it. */
export function afterEcho(sent: BytesLike, { refusal }: EchoOptions = {}): Gate {
  return gate(() => (unread) => {
    const echo = unread.peek().subarray(0, sent.length);
    if (refusal !== undefined && echo[0] === refusal) {
      throw new DiveStreamError('unsupported', `the device refused the command (${preview(unread.take(1))})`);
    }
    if (!startsWith(sent, echo)) throw protocolError(`expected the echo ${preview(sent)} but got ${preview(echo)}`);
    if (echo.length < sent.length) return false;
    unread.take(sent.length);
    return true;
  });
}

/** Checks that each frame starts with `header`, and takes it off. */
export function startingWith(...header: number[]): MonoTypeOperatorFunction<Uint8Array> {
  return map((frame) => {
    if (startsWith(frame, header)) return frame.subarray(header.length);
    throw protocolError(`expected an answer that starts with ${preview(header)} but got ${preview(frame)}`);
  });
}

/** Checks that each frame ends in `trailer`, and takes it off. */
export function endingWith(...trailer: number[]): MonoTypeOperatorFunction<Uint8Array> {
  return map((frame) => {
    const found = frame.subarray(-trailer.length);
    if (sameBytes(found, trailer)) return frame.subarray(0, -trailer.length);
    throw protocolError(`expected the trailer ${preview(trailer)} but got ${preview(found)}`);
  });
}

/** Checks that each frame has from `min` to `max` bytes. */
export function sized(min: number, max = min): MonoTypeOperatorFunction<Uint8Array> {
  return map((frame) => {
    if (frame.length >= min && frame.length <= max) return frame;
    const wanted = min === max ? min : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
    throw protocolError(`expected ${wanted} bytes but got ${frame.length} (${preview(frame)})`);
  });
}

/** Cuts an answer that newer firmware has made longer to the size that is known, and warns. */
export function knownPart(wire: Wire, size: number): MonoTypeOperatorFunction<Uint8Array> {
  return map((answer) => {
    if (answer.length > size) {
      wire.warn('unknown-device', `${wire.step} gave ${answer.length} bytes, of which only ${size} are known`);
    }
    return answer.subarray(0, size);
  });
}

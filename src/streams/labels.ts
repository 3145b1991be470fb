// Operators for answers that name their command, but not its argument.
import { filter, map, type MonoTypeOperatorFunction } from 'rxjs';
import { preview, sameBytes } from './bytes.js';
import { protocolError } from './errors.js';
import type { Field } from './fields.js';
import { DEFAULT_MAX_FRAME, framer, type Framer, type LengthPrefix } from './framers.js';
import type { Wire } from './wire.js';

/** More than this is another conversation, not the rest of a broken frame. */
const MAX_NOISE = 4096;
/** More frames than retries can have left under way. */
const MAX_STALE_FRAMES = 1024;

/** Like `lengthPrefixed`, but whatever comes before a frame's `start` byte is discarded. */
export function startedBy(wire: Wire, start: number, prefix: LengthPrefix): Framer {
  const { header, length, trailer = 0, maxSize = DEFAULT_MAX_FRAME } = prefix;
  return framer(() => (unread) => {
    const position = unread.peek().indexOf(start);
    if (position < 0) {
      if (unread.length <= MAX_NOISE) return undefined;
      throw protocolError(`expected the start byte ${preview([start])} but got ${preview(unread.peek())}`);
    }
    if (position > 0) wire.discarded(unread.take(position));
    if (unread.length < header) return undefined;
    const size = header + length(unread.peek()) + trailer;
    if (size > maxSize) throw protocolError(`a frame announces ${size} bytes, which is more than ${maxSize}`);
    return unread.length >= size ? unread.take(size) : undefined;
  });
}

/** Discards the frames that answer other commands than `code`. */
export function labelled(wire: Wire, label: Field, code: number): MonoTypeOperatorFunction<Uint8Array> {
  let stale = 0;
  return filter((frame, index) => {
    if (index === 0) stale = 0;
    if (label(frame) === code) return true;
    if (++stale > MAX_STALE_FRAMES) throw protocolError(`expected ${preview([code])} but got ${preview(frame)}`);
    wire.discarded(frame);
    return false;
  });
}

/** Fails at an answer that looks like a doubled one, for `resyncAndRetry` to mend, unless the retry brings it again. */
export function doubting(
  wire: Wire,
  looksDoubled: (answer: Uint8Array) => boolean,
): MonoTypeOperatorFunction<Uint8Array> {
  let doubted: Uint8Array | undefined;
  return map((answer) => {
    if (!looksDoubled(answer) || (doubted && sameBytes(answer, doubted))) return answer;
    doubted = answer;
    throw protocolError(`${wire.step} failed: the same frame came twice in a row`);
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

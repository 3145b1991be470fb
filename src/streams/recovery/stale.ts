// Dropping what answers no request, or an earlier one.
import { filter, skipWhile, type MonoTypeOperatorFunction } from 'rxjs';
import { preview } from '../bytes/bytes.js';
import { protocolError } from '../errors.js';
import type { Field } from '../bytes/fields.js';
import type { Wire } from '../wire/wire.js';

/** More than retries can have left under way: of answers that are one frame each, and of those in many packets. */
const MAX_STALE = { frames: 1024, packets: 65_536 };

/** Drops what has arrived and not been read, with a warning if there is any. */
export function discardUnread(wire: Wire): void {
  if (wire.unread.length > 0) wire.discarded(wire.unread.take());
}

/** Discards the frames that answer other commands than `code`. */
export function labelled(wire: Wire, label: Field, code: number): MonoTypeOperatorFunction<Uint8Array> {
  let stale = 0;
  return filter((frame, index) => {
    if (index === 0) stale = 0;
    if (label(frame) === code) return true;
    if (++stale > MAX_STALE.frames) throw protocolError(`expected ${preview([code])} but got ${preview(frame)}`);
    wire.discarded(frame);
    return false;
  });
}

/** Passes over what is left of earlier answers, with one warning. */
export const afterStale = (
  wire: Wire,
  isStale: (packet: Uint8Array) => boolean,
): MonoTypeOperatorFunction<Uint8Array> =>
  skipWhile((packet, skipped) => {
    if (!isStale(packet)) return false;
    if (skipped === 0) wire.discarded(packet);
    if (skipped >= MAX_STALE.packets) throw protocolError('the device keeps answering another command');
    return true;
  });

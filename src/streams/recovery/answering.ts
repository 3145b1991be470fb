import { skipWhile, type MonoTypeOperatorFunction } from 'rxjs';
import { protocolError } from '../errors.js';
import type { Wire } from '../wire/wire.js';

/** More frames than retries can have left under way, even of answers that come in many packets. */
const MOST_STALE_FRAMES = 65_536;

/**
 * For a protocol whose answers say which request they belong to: passes over what is left of earlier answers, with one
 * warning, until the frame that `opens` this one.
 */
export const answering = (wire: Wire, opens: (frame: Uint8Array) => boolean): MonoTypeOperatorFunction<Uint8Array> =>
  skipWhile((frame, skipped) => {
    if (opens(frame)) return false;
    if (skipped === 0) wire.discarded(frame);
    if (skipped >= MOST_STALE_FRAMES) throw protocolError('the device keeps answering another command');
    return true;
  });

import { concatMap, identity, map, of, type MonoTypeOperatorFunction } from 'rxjs';
import { sameBytes } from '../bytes/bytes.js';
import { protocolError } from '../errors.js';
import type { Wire } from '../wire/wire.js';

/** The reasons, besides `verify`, for which a reading may be made a second time. */
export interface Doubts {
  /**
   * Names a check that the reading fails, in words that do not vary. If a second reading agrees, the flaw is the device's
   * own: the reading is delivered with a warning, and that flaw costs no further one while the line shows no fault.
   */
  flaw?: (reading: Uint8Array) => string | undefined;
  /** Whether it looks as a fault would leave it. That counts only on a line that has shown one. */
  afterFault?: (reading: Uint8Array) => boolean;
  /** Whether it says where the list of dives ends. That counts only if the download will be recorded as complete. */
  endsList?: (reading: Uint8Array) => boolean;
  /** The default is that all their bytes are the same. */
  agree?: (first: Uint8Array, second: Uint8Array) => boolean;
}

/** Reads a second time if the first reading leaves a doubt. It gives the second, and fails unless both `agree`. */
export function confirmedIf(
  wire: Wire,
  isInDoubt: (first: Uint8Array) => boolean,
  agree: (first: Uint8Array, second: Uint8Array) => boolean = sameBytes,
): MonoTypeOperatorFunction<Uint8Array> {
  const agreeing = (first: Uint8Array, second: Uint8Array): Uint8Array => {
    if (agree(first, second)) return second;
    throw protocolError(`${wire.step} failed: two readings differ`);
  };
  return (source) =>
    source.pipe(
      concatMap((first) => (isInDoubt(first) ? source.pipe(map((second) => agreeing(first, second))) : of(first))),
    );
}

/** Reads a second time under `verify`, or for one of the `doubts`. It gives the second reading, and fails unless both agree. */
export function confirmed(wire: Wire, doubts?: Doubts): MonoTypeOperatorFunction<Uint8Array> {
  const { policy, trust } = wire;
  if (!doubts && !policy.verify) return identity;
  const { flaw, afterFault, endsList, agree } = doubts ?? {};
  const isInDoubt = (reading: Uint8Array): boolean => {
    const found = flaw?.(reading);
    if (found !== undefined && (trust.hasFaulted || !trust.ownFlaws.has(found))) return true;
    return Boolean(
      policy.verify || (trust.hasFaulted && afterFault?.(reading)) || (policy.confirmsEnd && endsList?.(reading)),
    );
  };
  const reportFlaw = (reading: Uint8Array): Uint8Array => {
    const found = flaw?.(reading);
    if (found === undefined) return reading;
    trust.ownFlaws.add(found);
    wire.warn('odd-device', `${wire.step}: ${found}`);
    return reading;
  };
  return (source) => source.pipe(confirmedIf(wire, isInDoubt, agree), map(reportFlaw));
}

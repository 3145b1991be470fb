import { concatMap, identity, map, of, type MonoTypeOperatorFunction } from 'rxjs';
import { sameBytes } from './bytes.js';
import { protocolError } from './errors.js';
import type { Wire } from './wire.js';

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

/** The same for every reading, with `verify` in the wire's policy. */
export const confirmed = (wire: Wire): MonoTypeOperatorFunction<Uint8Array> =>
  wire.policy.verify ? confirmedIf(wire, () => true) : identity;

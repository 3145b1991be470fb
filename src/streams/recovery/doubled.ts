// Where packets have no numbers, a doubled one can stand in for the next. These operators notice it.
import { concatMap, defer, identity, map, of, pipe, take, timer } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable, OperatorFunction } from 'rxjs';
import { isFilled, joinBytes, preview, sameBytes } from '../bytes/bytes.js';
import { confirmed, confirmedIf } from './confirmation.js';
import { protocolError } from '../errors.js';
import { exchange } from '../wire/exchange.js';
import { lockstep } from './lockstep.js';
import type { Wire } from '../wire/wire.js';

/** The parts that equal the one before. */
export const repeatsAmong = (parts: Uint8Array[]): Uint8Array[] =>
  parts.filter((part, index) => index > 0 && sameBytes(part, parts[index - 1]!));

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

/**
 * An `exchange` that joins the parts of its answer. A doubled part and a lost one leave the length right, so an answer
 * with a repeated part is read again and compared. Blank parts repeat too often for that.
 */
export function exchangeInParts(
  wire: Wire,
  name: string,
  command: number,
  check: MonoTypeOperatorFunction<Uint8Array> = identity,
): OperatorFunction<Uint8Array[], Uint8Array> {
  return (source) =>
    defer(() => {
      let isInDoubt = false;
      return source.pipe(
        map((parts) => {
          isInDoubt = repeatsAmong(parts).some((part) => !isFilled(part, part[0] ?? 0));
          return joinBytes(parts);
        }),
        check,
        lockstep(wire, command),
        exchange(wire, name),
        confirmedIf(wire, () => isInDoubt),
      );
    });
}

/** The size of a BLE module's packets, and how much of one must repeat: its first bytes may have been framing. */
const PLAIN_PACKET = { size: 20, evidence: 16 };

function seemsDoubled(data: Uint8Array): boolean {
  const { size, evidence } = PLAIN_PACKET;
  // Blank memory and a steady depth repeat too, every 1, 2 or 4 bytes.
  const isSteady = (end: number): boolean =>
    sameBytes(data.subarray(end - evidence, end - 4), data.subarray(end - evidence + 4, end));
  for (let at = size, run = 0; at < data.length; at++) {
    run = data[at] === data[at - size] ? run + 1 : 0;
    if (run >= evidence && !isSteady(at + 1)) return true;
  }
  return false;
}

/** `confirmed`, for a byte stream that a BLE module cuts into packets: one that seems doubled may hide a lost one. */
export const confirmedAcrossPackets = (wire: Wire): MonoTypeOperatorFunction<Uint8Array> =>
  wire.link.kind === 'ble' && !wire.policy.verify ? confirmedIf(wire, seemsDoubled) : confirmed(wire);

export function nothingFollows(wire: Wire): Observable<void> {
  return timer(Math.ceil(2 * wire.latency) + 3, wire.scheduler).pipe(
    map(() => {
      if (wire.unread.length > 0)
        throw protocolError(`the answer is followed by more bytes (${preview(wire.unread.peek())})`);
    }),
  );
}

/** Holds the first answer, if it is in doubt, until `nothingFollows` it. */
export function alone<T>(wire: Wire, isInDoubt: (answer: T) => boolean = () => true): MonoTypeOperatorFunction<T> {
  return pipe(
    take(1),
    concatMap((answer) => (isInDoubt(answer) ? nothingFollows(wire).pipe(map(() => answer)) : of(answer))),
  );
}

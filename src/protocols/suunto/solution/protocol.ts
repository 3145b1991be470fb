import { catchError, concat, EMPTY, ignoreElements, pipe, tap, type Observable } from 'rxjs';
import {
  confirmed, exchange, fixed, followUp, hexNumber, isRetryable, lockstep, prepareLine, preview, request, resyncAndRetry,
  startsWith, step, steps, type BytesLike, type Framer, type Progress, type Wire
} from '../../../driver/index.js';
import { MEMORY_SIZE } from './layout.js';

export const PROMPT = 0x3f;
export const COMMAND = { wake: 0xff, first: [0x4d, 0x01, 0x01], next: 0x0d, leave: 0x20 } as const;
/** An entry is this byte, an address and the value there. */
export const IN_MEMORY = 0x01;
export const PAST_THE_END = [0x02, 0x00, 0x80] as const;

const ask = (wire: Wire, name: string, command: BytesLike, size: number): Observable<Uint8Array> =>
  followUp(wire, command).pipe(fixed(size), exchange(wire, name));

/** An answer that opens otherwise than `expected` is the device's own only if no more follows. Else the line has slipped. */
const answer = (wire: Wire, size: number, expected: BytesLike): Framer =>
  pipe(fixed(size), lockstep(wire, { label: size, holds: (got) => !startsWith(got, expected) }));

const wake = (wire: Wire): Observable<Uint8Array> =>
  request(wire, [COMMAND.wake]).pipe(
    answer(wire, 1, [PROMPT]),
    exchange(wire, 'Waking the device'),
    tap((prompt) => {
      if (prompt[0] !== PROMPT) wire.warn('odd-device', `The prompt is ${preview(prompt)}, not ${preview([PROMPT])}`);
    }),
  );

/** The memory is in by now, so the answers do not matter, and a missing one is only a warning. */
function leave(wire: Wire): Observable<never> {
  const name = 'Ending the transfer';
  return concat(
    ask(wire, name, [COMMAND.next], PAST_THE_END.length),
    ask(wire, name, PAST_THE_END.slice(-1), 1),
    ask(wire, name, [COMMAND.leave], 1),
  ).pipe(
    ignoreElements(),
    catchError((error: unknown) => {
      if (!isRetryable(error)) throw error;
      wire.warn('goodbye', error.message);
      return EMPTY;
    }),
  );
}

/** Each value comes twice, which stands in for a checksum. There is no way back, so a retry starts from the top. */
export function readMemory(wire: Wire, progress: Progress): Observable<Uint8Array> {
  let flaw: string | undefined;
  const walk = steps<Uint8Array>(function* () {
    const memory = new Uint8Array(MEMORY_SIZE);
    flaw = undefined;
    yield* step(wake(wire));
    for (let address = 1; address < MEMORY_SIZE; address++) {
      const read = (command: BytesLike, size: number, expected: BytesLike): Observable<Uint8Array> =>
        followUp(wire, command).pipe(
          answer(wire, size, expected),
          exchange(wire, `Reading the byte at ${hexNumber(address)}`),
        );
      const opening = [IN_MEMORY, address];
      const entry = yield* step(read(address === 1 ? COMMAND.first : [COMMAND.next], 3, opening));
      const value = yield* step(read([address], 1, entry.subarray(opening.length)));
      if (!startsWith(entry, [...opening, ...value])) flaw ??= `the two answers for ${hexNumber(address)} do not fit`;
      memory.set(value, address);
      progress.report(address + 1, MEMORY_SIZE);
    }
    yield* step(leave(wire));
    return memory;
  });
  return concat(
    prepareLine(wire, { set: 'dtr' }),
    walk.pipe(confirmed(wire, { flaw: () => flaw }), resyncAndRetry(wire)),
  );
}

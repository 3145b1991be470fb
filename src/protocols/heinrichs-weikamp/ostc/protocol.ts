import {
  concat, concatMap, ignoreElements, map, of, take, tap, type MonoTypeOperatorFunction, type Observable
} from 'rxjs';
import {
  afterEcho, bytes, confirmed, exchange, fixed, lengthPrefixed, prepareLine, request, resyncAndRetry, send,
  startingWith, step, steps, untilQuiet, type ByteQueue, type ClockTime, type Doubts, type Progress, type Wire
} from '../../../driver/index.js';
import { leaving } from '../common/outcome.js';
import { BAUD_RATE, clockBytes } from '../common/prompt.js';
import { BANK_SIZE, DUMP, endsBefore, isSameDump, PREAMBLE, profilesSize } from './memory.js';
import { screenful } from './screen.js';

export const COMMAND = { dump: 0x61, setClock: 0x62, hash: 0x65, clearTissues: 0x68, screenshot: 0x6c } as const;

/** The commands for each bank of the EEPROM. */
export const BANKS = [
  { read: 0x67, write: 0x64 },
  { read: 0x6a, write: 0x69 },
  { read: 0x6d, write: 0x6e },
] as const;

/** The first bytes of a bank cannot be written. In bank 0 they are the serial number and the count of dives. */
export const FIRST_WRITABLE = 4;
export const HASH_SIZE = 18;

/** In milliseconds: longer than a USB adapter holds bytes back. */
const SETTLING_TIME = 50;

/** The pause lets the remains of an earlier transfer arrive, so that the purge gets them. */
export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 100 }, { purge: 'both' });

interface Checks extends Pick<Doubts, 'agree'> {
  isSpare?: (answer: Uint8Array, surplus: Uint8Array) => boolean;
}

/** No answer has a checksum, so bytes that slipped into one show only as a surplus behind it. Then it is read again. */
function reading(wire: Wire, name: string, { agree, isSpare }: Checks = {}): MonoTypeOperatorFunction<Uint8Array> {
  let mayHaveSlipped = false;
  const withoutSurplus = (answer: Uint8Array): Observable<Uint8Array> =>
    steps<Uint8Array>(function* () {
      yield* step(untilQuiet(wire, SETTLING_TIME));
      mayHaveSlipped = wire.unread.length > 0 && !isSpare?.(answer, wire.unread.peek());
      wire.discardUnread();
      return answer;
    });
  return (answers) =>
    answers.pipe(
      take(1),
      concatMap(withoutSurplus),
      exchange(wire, name),
      confirmed(wire, { agree, flaw: () => (mayHaveSlipped ? 'more bytes follow the answer' : undefined) }),
      resyncAndRetry(wire),
    );
}

export function readDump(wire: Wire, progress: Progress): Observable<Uint8Array> {
  const length = (start: Uint8Array): number => profilesSize(DUMP.firmware(start));
  const report = (unread: ByteQueue): void => {
    if (unread.length >= DUMP.profilesAt) progress.report(unread.length, DUMP.profilesAt + length(unread.peek()));
  };
  return request(wire, [COMMAND.dump]).pipe(
    tap(report),
    lengthPrefixed({ header: DUMP.profilesAt, length, maxSize: Infinity }),
    startingWith(...PREAMBLE),
    map((rest) => bytes(PREAMBLE, rest)),
    reading(wire, 'Reading the memory', { agree: isSameDump, isSpare: endsBefore }),
  );
}

export const readHash = (wire: Wire): Observable<Uint8Array> =>
  request(wire, [COMMAND.hash]).pipe(fixed(HASH_SIZE), reading(wire, "Reading the firmware's hash"));

export const readBank = (wire: Wire, bank: number): Observable<Uint8Array> =>
  request(wire, [BANKS[bank]!.read]).pipe(fixed(BANK_SIZE), reading(wire, `Reading bank ${bank} of the EEPROM`));

/** The screen changes by itself, so two readings are not compared. The count of pixels is the check. */
export const readScreen = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  request(wire, [COMMAND.screenshot]).pipe(
    afterEcho([COMMAND.screenshot]),
    screenful(progress),
    exchange(wire, 'Reading the screen'),
    resyncAndRetry(wire),
  );

const echoed = (wire: Wire, name: string, value: number): Observable<unknown> =>
  request(wire, [value]).pipe(afterEcho([value]), exchange(wire, name));

/** Nothing is repeated, since the device would store a repeated command as the next byte. */
export const writeBank = (wire: Wire, bank: number, data: Uint8Array, progress: Progress): Observable<never> =>
  steps<never>(function* () {
    const name = `Writing bank ${bank} of the EEPROM`;
    yield* step(echoed(wire, name, BANKS[bank]!.write));
    for (let at = FIRST_WRITABLE; at < BANK_SIZE; at++) {
      const state = `The bytes before offset ${at} are written, and that one may be wrong`;
      yield* step(echoed(wire, name, data[at]!).pipe(leaving(state, 'Write the bank again before you dive.')));
      progress.report(at + 1, BANK_SIZE);
    }
  });

export const clearTissues = (wire: Wire): Observable<never> =>
  echoed(wire, 'Clearing the tissues', COMMAND.clearTissues).pipe(resyncAndRetry(wire), ignoreElements());

/** The device does not answer the time. */
export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  request(wire, [COMMAND.setClock]).pipe(
    afterEcho([COMMAND.setClock]),
    take(1),
    concatMap(() => concat(send(wire, clockBytes(now())), of(undefined))),
    exchange(wire, 'Setting the clock'),
    resyncAndRetry(wire),
  );

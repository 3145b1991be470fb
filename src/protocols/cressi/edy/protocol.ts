import {
  catchError, concat, concatMap, delay, ignoreElements, map, pipe, take, tap, throwError, type MonoTypeOperatorFunction,
  type Observable
} from 'rxjs';
import {
  afterEcho, bigEndian, confirmed, dispensable, endingWith, exchange, fixed, followUp, hexNumber, landmark, lockstep,
  prepareLine, request, resyncAndRetry, u8, type ByteQueue, type Wire
} from '../../../driver/index.js';
import { MODELS, PAGE_SIZE, type Design } from './models.js';

export const BAUD_RATE = { greeting: 1200, fast: 4800 } as const;
export const END = 0x45;
export const WAKE = [0x41, 0x42, 0x43] as const;
export const COMMAND = { model: 0x44, speedUp: 0x0c, read: 0x52, quit: 0x46 } as const;

const SETTLING = [{ pause: 300 }, { purge: 'both' }] as const;

export const packetSizeOf = ({ isSlow }: Design): number => (isSlow ? 1 : 4) * PAGE_SIZE;

export const swapNibbles = (data: Uint8Array): Uint8Array => data.map((byte) => (byte << 4) | (byte >> 4));

/** Each byte waits for the cable's echo of the one before. Sent in a burst, a read gets another page than it asks for. */
function spell(wire: Wire, command: readonly number[]): Observable<ByteQueue> {
  const echoes = command.map((byte, place) => (place === 0 ? request : followUp)(wire, [byte]).pipe(afterEcho([byte])));
  const last = echoes.pop()!;
  return concat(...echoes.map((echo) => echo.pipe(take(1), ignoreElements())), last);
}

/** Bytes that have slipped into an answer push out its last one: the trailer, or the model number. */
export const isSpare = (surplus: Uint8Array): boolean =>
  !surplus.includes(END) && !MODELS.some(({ number }) => surplus.includes(number));

/** In milliseconds: two bytes at the slower rate, or what a USB adapter holds one back. */
const TIME_FOR_SURPLUS = 20;

/** With no checksum, only the bytes that are left over show that an answer was displaced. Its echo is its `label`. */
const inPlace = (wire: Wire, label: number): MonoTypeOperatorFunction<Uint8Array> =>
  pipe(take(1), delay(TIME_FOR_SURPLUS, wire.scheduler), lockstep(wire, label));

/** The echo is the cable's own, so without one there is no cable. */
export function wake(wire: Wire): Observable<never> {
  let hasEchoed = false;
  return concat(
    prepareLine(wire, { baudRate: BAUD_RATE.greeting }, { set: 'dtr' }, { clear: 'rts' }, ...SETTLING),
    spell(wire, WAKE).pipe(
      tap(() => (hasEchoed = true)),
      fixed(3),
      lockstep(wire, WAKE[0]),
      exchange(wire, 'Waking the device'),
      resyncAndRetry(wire),
      dispensable(wire, ({ code }) => code === 'timeout' && !hasEchoed),
      ignoreElements(),
    ),
  );
}

/** A device that does not tell its model is taken for the one that was `named`. */
export const readModel = (wire: Wire, named: number): Observable<number> =>
  spell(wire, [COMMAND.model]).pipe(
    fixed(1),
    inPlace(wire, COMMAND.model),
    exchange(wire, 'Reading the model'),
    // It decides where the index is.
    confirmed(wire, { endsList: () => true }),
    resyncAndRetry(wire),
    map((answer) => u8(answer, 0)),
    dispensable(wire),
    map((number) => number ?? named),
  );

/** A device whose answer was lost has changed its rate all the same, so the host follows in any case. */
export function speedUp(wire: Wire): Observable<never> {
  const follow = prepareLine(wire, { baudRate: BAUD_RATE.fast });
  return spell(wire, [COMMAND.speedUp]).pipe(
    fixed(1),
    endingWith(END),
    take(1),
    // Within the exchange, so that a goodbye goes out at the new rate.
    concatMap((answer) => concat(follow, [answer])),
    exchange(wire, 'Changing the baud rate'),
    resyncAndRetry(wire),
    catchError((error: unknown) =>
      concat(
        follow,
        throwError(() => error),
      ),
    ),
    dispensable(wire),
    ignoreElements(),
  );
}

export const settle = (wire: Wire): Observable<never> => prepareLine(wire, ...SETTLING);

export function readPacket(wire: Wire, design: Design, address: number): Observable<Uint8Array> {
  const page = address / PAGE_SIZE;
  return spell(wire, design.isSlow ? [END, COMMAND.read, page] : [COMMAND.read, ...bigEndian(page, 2)]).pipe(
    fixed(packetSizeOf(design) + 1),
    endingWith(END),
    inPlace(wire, page & 0xff),
    exchange(wire, `Reading the memory at ${hexNumber(address)}`),
    (address === design.layout.indexAddress ? landmark : confirmed)(wire),
    resyncAndRetry(wire),
    map((data) => (design.isSlow ? swapNibbles(data) : data)),
  );
}

export const quit = (wire: Wire): Observable<unknown> =>
  spell(wire, [COMMAND.quit]).pipe(exchange(wire, 'Saying goodbye'));

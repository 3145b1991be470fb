import { catchError, concat, concatMap, ignoreElements, map, take, throwError, type Observable } from 'rxjs';
import {
  afterEcho,
  alone,
  bigEndian,
  confirmed,
  endingWith,
  exchange,
  fixed,
  followUp,
  hexNumber,
  landmark,
  prepareLine,
  request,
  resyncAndRetry,
  type ByteQueue,
  type Wire,
} from '../../../driver/index.js';
import { PAGE_SIZE, type Design } from './models.js';
import { tolerated } from './tolerated.js';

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

// With no checksum, only the bytes that are left over show that an answer was displaced, so each must come `alone`.

export const wake = (wire: Wire): Observable<never> =>
  concat(
    prepareLine(wire, { baudRate: BAUD_RATE.greeting }, { set: 'dtr' }, { clear: 'rts' }, ...SETTLING),
    spell(wire, WAKE).pipe(
      fixed(3),
      alone(wire),
      exchange(wire, 'Waking the device'),
      resyncAndRetry(wire),
      tolerated(wire),
    ),
  );

export const readModel = (wire: Wire): Observable<Uint8Array> =>
  spell(wire, [COMMAND.model]).pipe(
    fixed(1),
    alone(wire),
    exchange(wire, 'Reading the model'),
    confirmed(wire),
    resyncAndRetry(wire),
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
    tolerated(wire),
  );
}

export const settle = (wire: Wire): Observable<never> => prepareLine(wire, ...SETTLING);

export function readPacket(wire: Wire, design: Design, address: number): Observable<Uint8Array> {
  const page = address / PAGE_SIZE;
  return spell(wire, design.isSlow ? [END, COMMAND.read, page] : [COMMAND.read, ...bigEndian(page, 2)]).pipe(
    fixed(packetSizeOf(design) + 1),
    endingWith(END),
    alone(wire),
    exchange(wire, `Reading the memory at ${hexNumber(address)}`),
    (address === design.layout.indexAddress ? landmark : confirmed)(wire),
    resyncAndRetry(wire),
    map((data) => (design.isSlow ? swapNibbles(data) : data)),
  );
}

export const quit = (wire: Wire): Observable<unknown> =>
  spell(wire, [COMMAND.quit]).pipe(exchange(wire, 'Saying goodbye'));

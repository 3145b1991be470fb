import { catchError, concat, EMPTY, ignoreElements, map, type Observable } from 'rxjs';
import {
  bytes, confirmed, endingWith, exchange, fixed, hasCode, hexNumber, landmark, littleEndian, lockstep, pause, purge,
  request, resyncAndRetry, send, type BytesLike, type Wire
} from '../../../driver/index.js';
import { PAGES, sizeOnWire, verifiedBlocks } from '../common/blocks.js';
import { accepted, chooseMode, NAK, openLine, type CableMode } from '../common/cable.js';
import { PAGE_SIZE } from '../common/memory-map.js';

export const BAUD_RATE = 9600;
export const CABLE_MODE: CableMode = { code: 0x55, greeting: 'PPS--OK_V2.00' };
export const COMMAND = { read: 0x20, version: 0x90, keepAlive: 0x91, quit: 0x98 } as const;

/** Some cables never answer, and work all the same. A command that follows at once is often missed. */
export function openCable(wire: Wire): Observable<never> {
  const reset = openLine(wire, BAUD_RATE);
  const greeted = chooseMode(wire, CABLE_MODE).pipe(
    catchError((error: unknown) => {
      if (!hasCode(error, 'timeout') || wire.unread.length > 0) throw error;
      wire.warn('unknown-device', 'The cable did not answer its greeting; going on, since some never do');
      return EMPTY;
    }),
    resyncAndRetry(wire, { regain: reset }),
    ignoreElements(),
  );
  return concat(reset, greeted, pause(wire, 100));
}

/** Stray bytes may lie between answers, such as a zero after the cable's greeting. An answer ends in a NAK. */
const answerTo = (wire: Wire, command: BytesLike, size: number): Observable<Uint8Array> =>
  concat(purge(wire, 'input'), request(wire, bytes(command, 0))).pipe(accepted(wire), fixed(size + 1), endingWith(NAK));

const fetchPages = (wire: Wire, name: string, command: BytesLike, count: number): Observable<Uint8Array> =>
  answerTo(wire, command, sizeOnWire(PAGES, count)).pipe(verifiedBlocks(PAGES), lockstep(wire), exchange(wire, name));

/** It also puts the device in its download mode. */
export const readVersion = (wire: Wire): Observable<Uint8Array> =>
  fetchPages(wire, 'Reading the version', [COMMAND.version], 1).pipe(landmark(wire), resyncAndRetry(wire));

export const readPages = (wire: Wire, first: number, last: number): Observable<Uint8Array> =>
  fetchPages(
    wire,
    `Reading the memory at ${hexNumber(first * PAGE_SIZE)}`,
    bytes(COMMAND.read, littleEndian(first, 2), littleEndian(last, 2)),
    last - first + 1,
  ).pipe(confirmed(wire), resyncAndRetry(wire));

/** Its argument is the page that was read last, which is 0 before any read. */
export const sendKeepAlive = (wire: Wire): Observable<void> =>
  answerTo(wire, [COMMAND.keepAlive, 0, 0], 1).pipe(
    endingWith(NAK),
    map(() => undefined),
    exchange(wire, 'Keeping the device awake'),
    resyncAndRetry(wire),
  );

/** It has no answer. */
export const quit = (wire: Wire): Observable<unknown> =>
  send(wire, [COMMAND.quit, 0]).pipe(exchange(wire, 'Saying goodbye'));

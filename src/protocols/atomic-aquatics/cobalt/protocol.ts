import { concatMap, of, pipe, tap, type Observable } from 'rxjs';
import {
  endsInChecksum, exchange, framer, landmark, LIMITS, NO_BYTES, orUntilSilence, preview, protocolError, resyncAndRetry,
  sameBytes, sized, sum16le, vendorRequest, verified, type Framer, type Wire
} from '../../../driver/index.js';
import { announcedSize, SIZE } from './layout.js';

/** The requests for the dives of one logbook. */
export interface Logbook {
  newest: number;
  next: number;
}

export const VERSION_REQUEST = 0x01;
export const LOGBOOKS = { real: { newest: 0x09, next: 0x0a }, simulated: { newest: 0x02, next: 0x03 } } as const;
export const NO_MORE_DIVES = [0xff, 0xff] as const;
const VERSION_SIZE = 14;
const USB_PACKET_SIZE = 64;

/** No length comes with an answer. It is over once it looks whole, or else when the device falls silent. */
const answer = (wire: Wire, looksWhole: (data: Uint8Array) => boolean): Framer =>
  pipe(
    framer(() => (unread) => {
      if (unread.length > LIMITS.recordSize) throw protocolError(`the answer goes on past ${LIMITS.recordSize} bytes`);
      return looksWhole(unread.peek()) ? unread.take() : undefined;
    }),
    orUntilSilence(wire),
  );

const isSummed = (data: Uint8Array, minSize: number): boolean =>
  data.length >= minSize + sum16le.size && endsInChecksum(sum16le, data);

const isEnd = (data: Uint8Array): boolean => sameBytes(data, NO_MORE_DIVES);

/** A packet that is not full ends a transfer, whatever the header announces. */
const isWholeDive = (data: Uint8Array): boolean =>
  data.length >= SIZE.header && isSummed(data, data.length % USB_PACKET_SIZE > 0 ? SIZE.header : announcedSize(data));

/** Zeros ahead of a version leave its sum right, and would pass for the longer version of newer firmware. */
function requireInStep(version: Uint8Array): void {
  if (version.length > VERSION_SIZE && version[0] === 0)
    throw protocolError(`expected a serial number but got ${preview(version)}`);
}

export const readVersion = (wire: Wire): Observable<Uint8Array> =>
  vendorRequest(wire, VERSION_REQUEST).pipe(
    answer(wire, (data) => isSummed(data, VERSION_SIZE)),
    verified(sum16le),
    // Newer firmware may say more, but as much as a header is a dive.
    sized(VERSION_SIZE, SIZE.header - 1),
    tap(requireInStep),
    exchange(wire, 'Reading the version'),
    landmark(wire),
    resyncAndRetry(wire),
  );

/** Gives no bytes after the last dive. Any `place` but 0 must follow the one before it, since the device keeps count. */
export const readDive = (
  wire: Wire,
  logbook: Logbook,
  place: number,
  onBytes?: (count: number) => void,
): Observable<Uint8Array> =>
  vendorRequest(wire, place === 0 ? logbook.newest : logbook.next).pipe(
    tap((unread) => onBytes?.(unread.length)),
    answer(wire, (data) => isEnd(data) || isWholeDive(data)),
    concatMap((data) => (isEnd(data) ? of(NO_BYTES) : of(data).pipe(verified(sum16le), sized(SIZE.header, Infinity)))),
    exchange(wire, `Reading dive ${place + 1} from the newest`),
  );

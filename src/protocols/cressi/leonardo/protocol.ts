import { concat, ignoreElements, map, tap, type Observable } from 'rxjs';
import {
  afterEcho, bigEndian, bytes, confirmed, crc16ccitt, exchange, fixed, fromAscii, hexDigits, hexFrame, hexFrames,
  hexNumber, listen, lockstep, prepareLine, request, resyncAndRetry, toAscii, verified, type Checksum, type HexFraming,
  type Progress, type Wire
} from '../../../driver/index.js';
import { MEMORY_SIZE } from './layout.js';

export const BAUD_RATE = 115_200;
export const PACKET_SIZE = 32;

const CRC = crc16ccitt('be');

export const FRAMING: HexFraming = { open: 0x7b, close: 0x7d, checksum: CRC };
export const SEND_ALL: Uint8Array = hexFrame(FRAMING, [0x12]);
export const SENDING_ALL: Uint8Array = fromAscii('{!D5B3}');
/** The memory comes as plain bytes, but its CRC in digits. */
export const MEMORY_CRC: Checksum = { size: 2 * CRC.size, of: (data) => hexDigits(CRC.of(data)) };

/** On Linux some interfaces work only after a pulse on DTR. */
export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(
    wire,
    { baudRate: BAUD_RATE },
    { set: 'rts' },
    { set: 'dtr' },
    { pause: 200 },
    { clear: 'dtr' },
    { pause: 100 },
    { purge: 'both' },
  );

const withUpperCaseCrc = (answer: Uint8Array): Uint8Array =>
  bytes(answer.subarray(0, MEMORY_SIZE), fromAscii(toAscii(answer.subarray(MEMORY_SIZE)).toUpperCase()));

export function readAll(wire: Wire, progress: Progress): Observable<Uint8Array> {
  const size = MEMORY_SIZE + MEMORY_CRC.size;
  const asking = request(wire, SEND_ALL).pipe(afterEcho(SENDING_ALL), exchange(wire, 'Asking for the memory'));
  const receiving = listen(wire).pipe(
    tap(({ length }) => progress.report(length, size)),
    fixed(size),
    map(withUpperCaseCrc),
    verified(MEMORY_CRC),
    exchange(wire, 'Receiving the memory'),
  );
  return concat(asking.pipe(ignoreElements()), receiving).pipe(confirmed(wire), resyncAndRetry(wire));
}

export const readPacket = (wire: Wire, address: number, size: number): Observable<Uint8Array> =>
  request(wire, hexFrame(FRAMING, bytes(bigEndian(address, 2), bigEndian(size, 2)))).pipe(
    hexFrames(FRAMING, size),
    lockstep(wire),
    exchange(wire, `Reading ${size} bytes at ${hexNumber(address)}`),
    confirmed(wire),
    resyncAndRetry(wire),
  );

import {
  answering, bigEndian, bytes, confirmed, crc16ccitt, exchange, field, prepareLine, request, resyncAndRetry, send,
  sized, startedBy, startingWith, startsWith, u16be, verified, withChecksum, type BytesLike, type Wire
} from 'divestream/driver';
import { map, type Observable } from 'rxjs';

export const BAUD_RATE = 9600;
export const COMMAND = { identify: 0x49, list: 0x4c, dive: 0x44, quit: 0x51 };

const START = 0xa5;
const CRC = crc16ccitt('be');
const FRAME = { header: 3, length: field(1, u16be), trailer: CRC.size };

/** An answer is the start byte, the size of its body, the body and a CRC. The body begins with the request. */
export const frameOf = (body: BytesLike): Uint8Array =>
  withChecksum(CRC, bytes(START, bigEndian(body.length, 2), body));

/** A request is a command and one byte of argument. */
const ask = (wire: Wire, step: string, command: number, argument = 0): Observable<Uint8Array> =>
  request(wire, [command, argument]).pipe(
    startedBy(wire, START, FRAME),
    verified(CRC),
    map((frame) => frame.subarray(FRAME.header)),
    answering(wire, (body) => startsWith(body, bytes(command, argument))),
    startingWith(command, argument),
    exchange(wire, step),
    confirmed(wire),
    resyncAndRetry(wire),
  );

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { purge: 'both' });

export const readIdentity = (wire: Wire): Observable<Uint8Array> =>
  ask(wire, 'Reading the identity', COMMAND.identify).pipe(sized(6, Infinity));

/** Four bytes for each dive, newest first: the time at which it began. */
export const readList = (wire: Wire): Observable<Uint8Array> => ask(wire, 'Reading the list', COMMAND.list);

export const readDive = (wire: Wire, place: number): Observable<Uint8Array> =>
  ask(wire, `Reading dive ${place}`, COMMAND.dive, place);

export const quit = (wire: Wire): Observable<never> => send(wire, [COMMAND.quit, 0]);

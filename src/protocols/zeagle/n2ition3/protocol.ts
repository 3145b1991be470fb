import { concat, ignoreElements, map, type Observable } from 'rxjs';
import {
  afterEcho, bytes, confirmed, dispensable, exchange, field, hexNumber, landmark, lastOf, lengthPrefixed, littleEndian,
  prepareLine, preview, protocolError, request, resyncAndRetry, sized, sum8, u16le, verified, withChecksum,
  type Checksum, type Wire
} from '../../../driver/index.js';
import { LAYOUT } from './models.js';

export const BAUD_RATE = 4800;
export const PACKET_SIZE = 64;
export const [START, END] = [0x02, 0x03];
export const COMMAND = { greet: 0x41, read: 0x4d } as const;
export const FRAME = { header: 3, length: field(1, u16le), trailer: 2, maxSize: 256 } as const;

const NEGATED_SUM: Checksum = { size: 1, of: (data) => [-sum8.of(data)[0]! & 0xff] };

export const frameOf = (body: Uint8Array): Uint8Array =>
  bytes(START, littleEndian(body.length, 2), withChecksum(NEGATED_SUM, body), END);

/** The cable's echo says what the answer behind it belongs to. */
function ask(wire: Wire, body: Uint8Array): Observable<Uint8Array> {
  const command = frameOf(body);
  return request(wire, command).pipe(
    afterEcho(command),
    lengthPrefixed(FRAME),
    map((frame) => {
      // The length and the sum vouch for the body, so one of the two marks will do.
      if (frame[0] === START || lastOf(frame) === END) return frame.subarray(FRAME.header, -1);
      throw protocolError(`expected a frame but got ${preview(frame)}`);
    }),
    verified(NEGATED_SUM),
  );
}

export const greet = (wire: Wire): Observable<never> =>
  concat(
    prepareLine(wire, { baudRate: BAUD_RATE }, { purge: 'both' }),
    ask(wire, bytes(COMMAND.greet)).pipe(
      exchange(wire, 'Greeting the device'),
      resyncAndRetry(wire, { retries: Math.min(1, wire.policy.retries) }),
      dispensable(wire),
      ignoreElements(),
    ),
  );

export const readPacket = (wire: Wire, address: number, size: number): Observable<Uint8Array> =>
  ask(wire, bytes(COMMAND.read, littleEndian(address, 2), size, new Uint8Array(4))).pipe(
    sized(1 + size),
    map((body) => body.subarray(1)),
    exchange(wire, `Reading ${size} bytes at ${hexNumber(address)}`),
    (address === LAYOUT.indexAddress ? landmark : confirmed)(wire),
    resyncAndRetry(wire),
  );

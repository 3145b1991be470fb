import { map, pipe, type Observable } from 'rxjs';
import {
  afterAck, bytes, confirmed, crc16ccitt, endingWith, exchange, field, fixed, followUp, joinBytes, landmark,
  lengthPrefixed, listen, littleEndian, lockstep, NO_BYTES, request, resyncAndRetry, send, sized, startingWith, step,
  steps, verified, withChecksum, type BytesLike, type Checksum, type Framer, type Progress, type Wire
} from '../../../driver/index.js';
import { afterPause, announcedSize, contentOf, TRANSFER, type Dialect } from './protocol.js';
import { VERSION_SIZE } from './version.js';

export const COMMAND = { version: 0x00, setClock: 0x13, exit: 0x1d, dive: 0x22 } as const;
export const FRAME = { start: [0xaa, 0xaa, 0xaa], end: 0x55 } as const;
export const END_OF_TRANSFER = 0x04;
export const ACK = 0x06;
export const CRC: Checksum = crc16ccitt('le', 0);

const PAUSE = 100;
const BLOCK_HEADER_SIZE = 3;

export const frame = (code: number, data: BytesLike = NO_BYTES): Uint8Array =>
  bytes(FRAME.start, withChecksum(CRC, bytes(data.length, code, data)), FRAME.end);

/** The code in an answer is not that of its command, so it tells nothing. */
const answers: Framer = pipe(
  lengthPrefixed({ header: 5, length: field(3), trailer: CRC.size + 1 }),
  startingWith(...FRAME.start),
  endingWith(FRAME.end),
  verified(CRC),
  map((body) => body.subarray(2)),
);

const blocks = (wire: Wire): Framer =>
  pipe(
    fixed(BLOCK_HEADER_SIZE + TRANSFER.blockSize + CRC.size),
    lockstep(wire),
    map((block) => block.subarray(BLOCK_HEADER_SIZE)),
    verified(CRC),
  );

const command = (wire: Wire, name: string, code: number, data?: () => BytesLike): Observable<Uint8Array> =>
  afterPause(wire, PAUSE, () => request(wire, frame(code, data?.())).pipe(answers, exchange(wire, name)));

/** The first block follows the answer unasked, and each `ACK` brings the next. None can be asked for again. */
function transfer(wire: Wire, name: string, asking: Uint8Array, progress: Progress): Observable<Uint8Array> {
  const begin = (): Observable<Uint8Array> =>
    steps<Uint8Array>(function* () {
      yield* step(request(wire, asking).pipe(answers));
      return yield* step(listen(wire).pipe(blocks(wire)));
    }).pipe(exchange(wire, name));
  const next = (number: number): Observable<Uint8Array> =>
    followUp(wire, [ACK]).pipe(blocks(wire), exchange(wire, `${name}, block ${number},`));
  const finish = steps(function* () {
    yield* step(followUp(wire, [ACK]).pipe(afterAck(END_OF_TRANSFER)));
    yield* step(send(wire, [ACK]));
  }).pipe(exchange(wire, `${name}, at its end,`));

  return steps<Uint8Array>(function* () {
    const received = [yield* step(afterPause(wire, PAUSE, begin))];
    const count = announcedSize(received[0]!) / TRANSFER.blockSize;
    for (;;) {
      progress.report(received.length, count + 1);
      if (received.length === count) break;
      received.push(yield* step(next(received.length + 1)));
    }
    yield* step(finish);
    return contentOf(joinBytes(received));
  });
}

export const serial: Dialect = {
  readVersion: (wire) =>
    command(wire, 'Reading the version', COMMAND.version).pipe(
      sized(VERSION_SIZE.plain, Infinity),
      landmark(wire),
      resyncAndRetry(wire),
    ),

  readLogbook: (wire, format, progress) =>
    transfer(wire, 'Reading the list of dives', frame(format.command), progress).pipe(
      confirmed(wire),
      resyncAndRetry(wire),
    ),

  readDive: (wire, number, progress) =>
    transfer(wire, `Reading dive ${number}`, frame(COMMAND.dive, littleEndian(number, 2)), progress).pipe(
      confirmed(wire),
    ),

  setClock: (wire, now) =>
    command(wire, 'Setting the clock', COMMAND.setClock, () => {
      const { year, month, day, hour, minute, second } = now();
      return bytes(littleEndian(year, 2), month, day, hour, minute, second);
    }).pipe(resyncAndRetry(wire)),

  exit: (wire) => command(wire, 'Saying goodbye', COMMAND.exit),
};

import { map, type Observable } from 'rxjs';
import {
  confirmed, exchange, fixed, followUp, inOneRun, landmark, lockstep, prepareLine, request, resyncAndRetry, send, step,
  steps, type Progress, type Wire
} from '../../../driver/index.js';
import { BLOCK_SIZE, DUMP_SIZE, VERSION } from './layout.js';

export const BAUD_RATE = 9600;
export const COMMAND = { hello: 0x48, upload: 0x55, rewind: 0x52, nextBlock: 0x42, disconnect: 0x44 } as const;
/** Each block ends in a checksum, but how it is computed is not known. */
const CHECKSUM_SIZE = 2;

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 100 }, { purge: 'both' });

export const readVersion = (wire: Wire): Observable<Uint8Array> =>
  request(wire, [COMMAND.hello]).pipe(
    fixed(VERSION.size),
    lockstep(wire),
    exchange(wire, 'Reading the version'),
    landmark(wire),
    resyncAndRetry(wire),
  );

const readBlock = (wire: Wire, number: number): Observable<Uint8Array> =>
  (number === 0 ? request(wire, [COMMAND.upload]) : followUp(wire, [COMMAND.nextBlock])).pipe(
    fixed(BLOCK_SIZE + CHECKSUM_SIZE),
    lockstep(wire),
    map((answer) => answer.subarray(0, BLOCK_SIZE)),
    exchange(wire, `Reading block ${number}`),
  );

/** The device can only give its next block, so a retry starts from the first. */
export const readDump = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  steps<Uint8Array>(function* () {
    const dump = new Uint8Array(DUMP_SIZE);
    for (let done = 0; done < DUMP_SIZE; done += BLOCK_SIZE) {
      if (done === BLOCK_SIZE) yield* step(send(wire, [COMMAND.rewind]));
      dump.set(yield* step(readBlock(wire, done / BLOCK_SIZE)), done);
      progress.report(done + BLOCK_SIZE, DUMP_SIZE);
    }
    return dump;
  }).pipe(inOneRun(wire), confirmed(wire), resyncAndRetry(wire));

export const disconnect = (wire: Wire): Observable<never> => send(wire, [COMMAND.disconnect]);

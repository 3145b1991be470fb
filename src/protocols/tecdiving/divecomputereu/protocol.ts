import { concat, tap, type Observable } from 'rxjs';
import {
  answering, bigEndian, bytes, checkRecordSize, confirmed, exchange, joinBytes, knownPart, landmark, listen, lockstep,
  pause, prepareLine, protocolError, resyncAndRetry, send, sized, slices, startingWith, startsWith, step, steps,
  type BytesLike, type Progress, type Wire
} from '../../../driver/index.js';
import { frameOf, hasTwins, messages } from './frames.js';
import { HEADER_SIZE, profileSizeOf, SAMPLE_SIZE } from './layout.js';

export const BAUD_RATE = 115_200;
export const COMMAND = { greet: 0x53, list: 0x57, dive: 0x58, exit: 0x59 } as const;
export const ANSWER = { greeting: 0x56, list: 0x57, header: 0x51, profile: 0x52 } as const;
export const GREETING = { size: 56, serialHighAt: 0x22, serialLowAt: 0x26 } as const;
export const LIST = { countSize: 2, entrySize: 7 } as const;
export const PART_SIZE = 1000 * SAMPLE_SIZE;

const MAX_LIST_SIZE = LIST.countSize + 0x10000 * LIST.entrySize;
/** The milliseconds that the device is given ahead of each command. */
const BREATHER = 300;

const tell = (wire: Wire, command: number, argument?: BytesLike): Observable<never> =>
  concat(pause(wire, BREATHER), send(wire, frameOf(command, argument)));

const ask = (wire: Wire, command: number, answer: number, argument?: BytesLike): Observable<Uint8Array> =>
  concat(tell(wire, command, argument), listen(wire)).pipe(
    messages(wire, MAX_LIST_SIZE),
    answering(wire, (message) => message[0] === answer),
    startingWith(answer),
  );

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 100 }, { purge: 'both' });

export const serialIn = (greeting: Uint8Array): Uint8Array =>
  bytes(...[GREETING.serialHighAt, GREETING.serialLowAt].map((at) => greeting.subarray(at, at + 2)));

/** Only the serial number serves as the landmark: the rest is not understood, and may change. */
export const greet = (wire: Wire): Observable<Uint8Array> =>
  ask(wire, COMMAND.greet, ANSWER.greeting).pipe(
    sized(GREETING.size, Infinity),
    exchange(wire, 'The greeting'),
    landmark(wire, serialIn),
    resyncAndRetry(wire),
    knownPart(wire, GREETING.size),
  );

export const readList = (wire: Wire): Observable<Uint8Array> =>
  ask(wire, COMMAND.list, ANSWER.list).pipe(
    exchange(wire, 'Reading the list of dives'),
    confirmed(wire),
    resyncAndRetry(wire),
  );

const hasTwinParts = (dive: Uint8Array): boolean => hasTwins([...slices(dive.subarray(HEADER_SIZE), PART_SIZE)]);

/** `place` counts from 1, in the list. The profile follows the header unasked, so a failure repeats the whole dive. */
export function readDive(wire: Wire, place: number, entry: Uint8Array, progress: Progress): Observable<Uint8Array> {
  const name = `Reading dive ${place}`;
  const header = ask(wire, COMMAND.dive, ANSWER.header, bigEndian(place, 2)).pipe(
    sized(HEADER_SIZE, Infinity),
    tap((data) => {
      if (!startsWith(data, entry)) throw protocolError('it is not the one in the list of dives');
    }),
    knownPart(wire, HEADER_SIZE),
    exchange(wire, name),
  );
  const part = (size: number): Observable<Uint8Array> =>
    listen(wire).pipe(messages(wire, PART_SIZE), startingWith(ANSWER.profile), sized(size), exchange(wire, name));

  return steps<Uint8Array>(function* () {
    const parts = [yield* step(header)];
    const size = HEADER_SIZE + profileSizeOf(parts[0]!);
    checkRecordSize(size);
    for (let done = HEADER_SIZE; done < size; done += PART_SIZE) {
      progress.report(done, size);
      parts.push(yield* step(part(Math.min(PART_SIZE, size - done))));
    }
    return joinBytes(parts);
  }).pipe(
    // A doubled part that stood in for the next leaves one over.
    lockstep(wire, { holds: hasTwinParts }),
    confirmed(wire, { afterFault: hasTwinParts }),
    resyncAndRetry(wire),
  );
}

export const sayGoodbye = (wire: Wire): Observable<never> => tell(wire, COMMAND.exit);

import { catchError, concat, EMPTY, map, of, tap, throwError, toArray, type Observable } from 'rxjs';
import {
  backwards, bytes, formatError, hasCode, hexNumber, joinBytes, littleEndian, ringAddress, ringDistance, ringSize, step,
  type BackwardReader, type DiveStreamError, type Entry, type Job, type Script, type Walk, type Wire
} from '../../../driver/index.js';
import { hasBlock, HEADER_SIZE, KIND, statedSize } from './blocks.js';
import type { Design } from './models.js';
import { startOf } from './parser.js';
import { memoryOf, PAGE_SIZE, readAddress, readDiveNumbers } from './protocol.js';

/** The stretch of the log that holds a dive and the padding after it. */
interface Place {
  number: number;
  address: number;
  size: number;
  /** Where it has been read ahead of the dive. */
  header?: Uint8Array;
}

const LISTING_SHARE = 0.05;

const numbered = (number: number): Pick<Entry, 'number' | 'fingerprint'> => ({
  number,
  fingerprint: bytes(littleEndian(number, 4)),
});

/** Newest first. Dives count from 1. */
function* diveNumbers(wire: Wire, design: Design): Script<number[]> {
  const { oldest, newest } = yield* step(readDiveNumbers(wire, design));
  if (newest > 0 && oldest > newest) throw formatError(`The dives are said to be numbered from ${oldest} to ${newest}`);
  const count = Math.min(newest - Math.max(oldest, 1) + 1, ringSize(design.log) / HEADER_SIZE);
  return Array.from({ length: count }, (_, age) => newest - age);
}

/** A dive that the device refuses to locate is listed all the same, for its fetch to fail. */
function* addressOf(wire: Wire, job: Job, design: Design, number: number): Walk<number | undefined> {
  const orRefusal = catchError<number, Observable<DiveStreamError>>((error: unknown) =>
    hasCode(error, 'unsupported') ? of(error) : throwError(() => error),
  );
  const address = yield* job.attempt(`Dive ${number}`, readAddress(wire, design, number).pipe(orRefusal));
  if (typeof address === 'object') yield { ...numbered(number), fetch: () => throwError(() => address) };
  else if (address === undefined || (address >= design.log.begin && address < design.log.end)) return address;
  else job.miss(`Dive ${number}`, formatError(`Its address ${hexNumber(address)} is outside the log`));
  return undefined;
}

function readHeader(wire: Wire, design: Design, address: number): Observable<Uint8Array> {
  const { read } = memoryOf(wire, design);
  const wrapped = address + HEADER_SIZE - design.log.end;
  if (wrapped <= 0) return read(address, HEADER_SIZE);
  return concat(read(address, HEADER_SIZE - wrapped), read(design.log.begin, wrapped)).pipe(toArray(), map(joinBytes));
}

/** No later dive marks the end of the newest, so only its header can tell its size. */
function* placeOfNewest(
  wire: Wire,
  job: Job,
  design: Design,
  number: number,
  address: number,
): Script<Place | undefined> {
  const header = yield* job.attempt(`Dive ${number}`, readHeader(wire, design, address));
  if (!header) return undefined;
  const size = statedSize(header, number);
  if (size !== undefined && size <= ringSize(design.log)) return { number, address, size, header };
  job.skip(`Dive ${number} has a damaged header, and can be fetched only once a later dive marks its end`);
  return undefined;
}

/** Gives the entry for each place in turn, newest first. A dive with a damaged header keeps its padding. */
function lister(wire: Wire, design: Design): (place: Place) => Entry {
  const { log } = design;
  let ring: { head: number; before: BackwardReader } | undefined;
  return ({ number, address, size, header }) => {
    const end = ringAddress(log, address + size);
    const { head, before } = (ring ??= {
      head: end,
      before: backwards({ ...memoryOf(wire, design), alignment: PAGE_SIZE }, log, end),
    });
    let known = header;
    return {
      ...numbered(number),
      size,
      // Numbers and addresses start over when the log is erased, so only the header tells one dive from another.
      identity: header,
      costlyIdentity: {
        read: readHeader(wire, design, address).pipe(tap((read) => (known = read))),
        inRecord: (dive) => dive.subarray(0, HEADER_SIZE),
      },
      start: () => (known && hasBlock(known, 0, KIND.opening, number) ? startOf(known) : undefined),
      fetch: (progress) =>
        before(ringDistance(log, end, head), size, progress).pipe(
          map((dive) => dive.subarray(0, statedSize(dive, number))),
        ),
    };
  };
}

/** A dive ends where the later one begins. The numbers outlive the dives, so the walk is over once it has gone round the ring. */
export function* divesOf(wire: Wire, job: Job, design: Design): Walk {
  const { log } = design;
  const numbers = yield* diveNumbers(wire, design);
  const entryAt = lister(wire, design);
  const progress = job.progress.part(0, LISTING_SHARE);
  let room = ringSize(log);
  let later: number | undefined;
  for (const [age, number] of numbers.entries()) {
    progress.report(age, numbers.length);
    // The number alone lets the caller's fingerprint end the walk, before the dive is located.
    if (job.demand === 'newer') yield { ...numbered(number), fetch: () => EMPTY };
    const address = yield* addressOf(wire, job, design, number);
    if (address === undefined) continue;
    const place =
      later === undefined
        ? yield* placeOfNewest(wire, job, design, number, address)
        : { number, address, size: ringDistance(log, address, later) || ringSize(log) };
    later = address;
    if (!place) continue;
    if ((room -= place.size) < 0)
      return job.skip(`Old dives that have been overwritten are left out: ${numbers.length - age}`);
    if (place.size >= HEADER_SIZE) yield entryAt(place);
    else job.miss(`Dive ${number}`, formatError(`It has only ${place.size} bytes`));
  }
}

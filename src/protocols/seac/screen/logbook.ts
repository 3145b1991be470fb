import { concat, map, toArray, type Observable } from 'rxjs';
import {
  backwards,
  bytes,
  formatError,
  hexNumber,
  joinBytes,
  littleEndian,
  ringAddress,
  ringDistance,
  ringSize,
  step,
  type Entry,
  type Job,
  type Progress,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { HEADER_SIZE, statedSize } from './blocks.js';
import type { Design } from './models.js';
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

const fingerprintOf = (number: number): Uint8Array => bytes(littleEndian(number, 4));

/** Numbers and addresses start over when the log is erased, so only the header tells one dive from another. */
const identityIn = (dive: Uint8Array): Uint8Array => dive.subarray(0, HEADER_SIZE);

const identityOf = ({ number, header }: Place): Pick<Entry, 'fingerprint' | 'identity'> => ({
  fingerprint: fingerprintOf(number),
  identity: header,
});

/** The numbers of the dives after the caller's fingerprint, newest first. Dives count from 1. */
function* newNumbers(wire: Wire, job: Job, design: Design): Script<number[]> {
  const { oldest, newest } = yield* step(readDiveNumbers(wire, design));
  if (newest > 0 && oldest > newest) throw formatError(`The dives are said to be numbered from ${oldest} to ${newest}`);
  const count = Math.min(newest - Math.max(oldest, 1) + 1, ringSize(design.log) / HEADER_SIZE);
  const numbers = Array.from({ length: count }, (_, age) => newest - age);
  const known = numbers.findIndex((number) => job.isFingerprint(fingerprintOf(number)));
  return known < 0 ? numbers : numbers.slice(0, known);
}

function* addressOf(wire: Wire, job: Job, design: Design, number: number): Script<number | undefined> {
  const address = yield* job.attempt(`Dive ${number}`, readAddress(wire, design, number));
  if (address === undefined || (address >= design.log.begin && address < design.log.end)) return address;
  job.miss(`Dive ${number}`, formatError(`Its address ${hexNumber(address)} is outside the log`));
  return undefined;
}

function readHeader(wire: Wire, design: Design, address: number): Observable<Uint8Array> {
  const { read } = memoryOf(wire, design);
  const wrapped = address + HEADER_SIZE - design.log.end;
  if (wrapped <= 0) return read(address, HEADER_SIZE);
  return concat(read(address, HEADER_SIZE - wrapped), read(design.log.begin, wrapped)).pipe(toArray(), map(joinBytes));
}

/** No later dive marks the end of the newest, so only its header can tell its size. */
function sizeOfNewest(job: Job, design: Design, number: number, header: Uint8Array): number | undefined {
  const size = statedSize(header, number);
  if (size !== undefined && size <= ringSize(design.log)) return size;
  job.skip(`Dive ${number} has a damaged header, and can be fetched only once a later dive marks its end`);
  return undefined;
}

/** Gives the place of each dive in turn, newest first. A place ends where that of the later dive begins. */
function locator(wire: Wire, job: Job, design: Design): (number: number) => Script<Place | undefined> {
  let later: number | undefined;
  return function* (number) {
    const address = yield* addressOf(wire, job, design, number);
    if (address === undefined) return undefined;
    const end = later;
    later = address;
    let header: Uint8Array | undefined;
    if (end === undefined || job.needsKeyOf(fingerprintOf(number))) {
      header = yield* job.attempt(`Dive ${number}`, readHeader(wire, design, address));
      if (!header) return undefined;
    }
    const size =
      end === undefined ? sizeOfNewest(job, design, number, header!) : ringDistance(design.log, address, end);
    if (size === undefined) return undefined;
    if (size >= HEADER_SIZE) return { number, address, size, header };
    job.miss(`Dive ${number}`, formatError(`It has only ${size} bytes`));
    return undefined;
  };
}

/** The numbers outlive the dives, so the walk back is over once it has gone round the ring. */
function* findPlaces(wire: Wire, job: Job, design: Design, progress: Progress): Script<Place[]> {
  const numbers = yield* newNumbers(wire, job, design);
  const locate = locator(wire, job, design);
  const places: Place[] = [];
  let room = ringSize(design.log);
  for (const [age, number] of numbers.entries()) {
    progress.report(age, numbers.length);
    const place = yield* locate(number);
    if (!place) continue;
    if (job.endsAt(identityOf(place))) break;
    if ((room -= place.size) < 0) {
      job.skip(`Old dives that have been overwritten are left out: ${numbers.length - age}`);
      break;
    }
    places.push(place);
  }
  return places;
}

/** Finds and offers the dives. One with a damaged header keeps its padding, since nothing tells where that begins. */
export function* offerLogbook(wire: Wire, job: Job, design: Design): Script {
  const places = yield* findPlaces(wire, job, design, job.progress.part(0, LISTING_SHARE));
  if (!places[0]) return;
  const head = ringAddress(design.log, places[0].address + places[0].size);
  const before = backwards({ ...memoryOf(wire, design), alignment: PAGE_SIZE }, design.log, head);
  const entries = places.map((place): Entry => {
    const { number, address, size } = place;
    const back = ringDistance(design.log, address + size, head);
    const fetch = (progress: Progress): Observable<Uint8Array> =>
      before(back, size, progress).pipe(map((dive) => dive.subarray(0, statedSize(dive, number))));
    return {
      ...identityOf(place),
      costlyIdentity: { read: readHeader(wire, design, address), inRecord: identityIn },
      number,
      size,
      fetch,
    };
  });
  yield* job.offerAll(entries, job.progress.rest());
}

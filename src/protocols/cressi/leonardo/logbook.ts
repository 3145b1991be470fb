import { map, of, throwError } from 'rxjs';
import {
  backwards, bytes, formatError, hexNumber, isFilled, memoryInHand, ringAddress, ringDistance, ringSize, section, toHex,
  u16le, type Entry, type Job
} from '../../../driver/index.js';
import { ADDRESS, HEADER_SIZE, HEADERS, MARK_SIZE, placeOf, PROFILES, type ProfilePlace } from './layout.js';
import { startIn } from './parser.js';

/** The headers in use, newest first. Dive numbers cannot tell the order, since an empty battery resets them. */
function headersIn(image: Uint8Array): Uint8Array[] {
  const newest = u16le(image, ADDRESS.newestHeader);
  if (newest < HEADERS.begin || newest > HEADERS.end || (newest - HEADERS.begin) % HEADER_SIZE !== 0) {
    throw formatError(`The newest header is said to be at ${hexNumber(newest)}, where none can be`);
  }
  const headers = Array.from({ length: ringSize(HEADERS) / HEADER_SIZE }, (_, age) =>
    section(image, ringAddress(HEADERS, newest - age * HEADER_SIZE), HEADER_SIZE),
  );
  const unused = headers.findIndex((header) => isFilled(header, 0xff));
  return unused < 0 ? headers : headers.slice(0, unused);
}

function withProfile(image: Uint8Array, header: Uint8Array, { opening, closing, size }: ProfilePlace): Entry['fetch'] {
  if (u16le(image, opening) !== closing || u16le(image, closing) !== opening) {
    return () => throwError(() => formatError('the marks around its profile are not those in its header'));
  }
  const before = backwards(memoryInHand(image), PROFILES, closing);
  return (progress) => before(0, size, progress).pipe(map((profile) => bytes(header, profile)));
}

export function* divesIn(job: Job, image: Uint8Array): Iterable<Entry> {
  let end = u16le(image, ADDRESS.head);
  let room = ringSize(PROFILES);
  for (const header of headersIn(image)) {
    const fingerprint = section(header, 8, 5);
    const place = placeOf(header);
    if (!place || ringDistance(PROFILES, place.closing + MARK_SIZE, end) !== 0) {
      const cause = formatError(`its profile does not end at ${hexNumber(end)}, where the next one begins`);
      return job.miss(`Dive ${toHex(fingerprint)}, and any before it,`, cause);
    }
    end = place.opening;
    room -= place.size + 2 * MARK_SIZE;
    const headerAlone: Entry['fetch'] = () => {
      job.skip(`Dive ${toHex(fingerprint)} comes without its profile, which has been overwritten`);
      return of(header.slice());
    };
    const fetch = room < 0 ? headerAlone : withProfile(image, header, place);
    const size = HEADER_SIZE + (room < 0 ? 0 : place.size);
    yield { fingerprint, identity: header, size, start: () => startIn(header), fetch };
  }
}

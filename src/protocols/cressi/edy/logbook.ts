import { of, type Observable } from 'rxjs';
import {
  backwards,
  formatError,
  hexNumber,
  readRange,
  ringDistance,
  ringSize,
  step,
  u16le,
  u8,
  type Job,
  type Memory,
  type Progress,
  type Script,
} from '../../../driver/index.js';
import { FINGERPRINT_SIZE, HEADER_SIZE, INDEX_SIZE, NO_SLOT, SLOTS, type Layout } from './layout.js';

/** A dive, as the `size` bytes that end `back` bytes before the head of the ring. */
interface Place {
  slot: number;
  back: number;
  size: number;
}

function addressAt({ pointer }: Layout, index: Uint8Array, offset: number): number {
  return pointer.origin + pointer.unit * (pointer.size === 1 ? u8 : u16le)(index, offset);
}

/** The places of the dives that are still whole, newest first. Each dive ends where the next begins. */
function placesIn(job: Job, layout: Layout, index: Uint8Array, head: number): Place[] {
  const ring = layout.dives;
  const isInRing = (address: number): boolean => address >= ring.begin && address < ring.end;
  const [newest, oldest] = [u8(index, layout.endsAt), u8(index, layout.endsAt + 1)];
  if (newest === NO_SLOT) return [];
  if (newest >= SLOTS || oldest >= SLOTS || !isInRing(head)) {
    throw formatError(`The index is damaged: it has slots ${oldest} to ${newest}, ending at ${hexNumber(head)}`);
  }

  const places: Place[] = [];
  const count = ((newest - oldest + SLOTS) % SLOTS) + 1;
  for (let age = 0, back = 0; age < count; age++) {
    const slot = (newest - age + SLOTS) % SLOTS;
    const start = addressAt(layout, index, slot * layout.pointer.size);
    if (!isInRing(start)) {
      const cause = formatError(`it is said to begin at ${hexNumber(start)}, outside the dive memory`);
      job.miss(`The dive in slot ${slot}, and any before it,`, cause);
      break;
    }
    const size = ringDistance(ring, start, head - back) || ringSize(ring);
    if (back + size > ringSize(ring)) {
      job.skip(`The oldest dives have been overwritten, and ${count - age} of the ${count} listed are left out`);
      break;
    }
    places.push({ slot, back, size });
    back += size;
  }
  return places;
}

/** Finds the dives of an Edy or an N2iTiON3. */
export function* offerDives(job: Job, memory: Memory, layout: Layout): Script {
  const index = yield* step(readRange(memory, { address: layout.indexAddress, size: INDEX_SIZE }));
  const head = addressAt(layout, index, layout.endsAt + 2);
  const places = placesIn(job, layout, index, head);
  const total = places.reduce((sum, { size }) => sum + size, 0);
  const before = backwards(memory, layout.dives, head);
  // Reading backwards reaches a header last. Looking at it first costs a packet, and may save the dive.
  const looksFirst = !job.wantsAll;

  for (const { slot, back, size } of places) {
    const share = job.progress.part(back, back + size, total);
    const whole = (progress: Progress): Observable<Uint8Array> => before(back, size, progress);
    const headerSize = Math.min(size, HEADER_SIZE);
    const reading = looksFirst ? before(back + size - headerSize, headerSize) : whole(share);
    const found = yield* job.attempt(`The dive in slot ${slot}`, reading);
    if (!found) continue;
    const dive = { fingerprint: found.subarray(0, FINGERPRINT_SIZE), identity: found.subarray(0, HEADER_SIZE) };
    if (job.endsAt(dive)) return;
    yield* job.offer({ ...dive, size, fetch: looksFirst ? whole : () => of(found) }, share);
  }
}

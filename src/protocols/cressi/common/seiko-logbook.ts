import { map, of, type Observable } from 'rxjs';
import {
  backwards, bytes, formatError, hexNumber, protocolError, readRange, remembering, ringDistance, ringSize, sameBytes,
  step, u16le, u8, type BackwardReader, type Job, type Memory, type Progress, type Ring, type Script, type Walk,
  type Wire
} from '../../../driver/index.js';
import { FINGERPRINT_SIZE, HEADER_SIZE, INDEX_SIZE, NO_SLOT, SLOTS, type Layout } from './seiko-layout.js';
import { startIn } from './seiko-parser.js';

export interface SeikoDevice {
  model: number;
  memory: Memory;
  layout: Layout;
  hasChecksum: boolean;
}

/** So many bytes of dives make a second reading of the index a small part of the download. */
const WORTH_CONFIRMING = 4 * INDEX_SIZE;

function addressAt({ pointer }: Layout, index: Uint8Array, offset: number): number {
  return pointer.origin + pointer.unit * (pointer.size === 1 ? u8 : u16le)(index, offset);
}

const isIn = (ring: Ring, address: number): boolean => address >= ring.begin && address < ring.end;

/** The slots in use, newest first. */
function slotsIn(layout: Layout, index: Uint8Array, head: number): number[] {
  const [newest, oldest] = [u8(index, layout.endsAt), u8(index, layout.endsAt + 1)];
  if (newest === NO_SLOT) return [];
  if (newest >= SLOTS || oldest >= SLOTS || !isIn(layout.dives, head)) {
    throw formatError(`The index is damaged: it has slots ${oldest} to ${newest}, ending at ${hexNumber(head)}`);
  }
  return Array.from({ length: ((newest - oldest + SLOTS) % SLOTS) + 1 }, (_, age) => (newest - age + SLOTS) % SLOTS);
}

/** One changed bit in the index would drop dives, or cut them in the wrong place, behind a checkpoint. */
function* confirm({ memory, layout }: SeikoDevice, index: Uint8Array): Script {
  const { indexAddress, endsAt, pointer } = layout;
  const pointersIn = (data: Uint8Array): Uint8Array =>
    bytes(data.subarray(0, SLOTS * pointer.size), data.subarray(endsAt, endsAt + 2 + pointer.size));
  const again = yield* step(readRange(memory, { address: indexAddress, size: endsAt + 4 }));
  if (sameBytes(pointersIn(index), pointersIn(again))) return;
  throw protocolError('Reading the list of dives failed: two readings differ');
}

/** Reads the very packets of a walk that skips nothing, and each only once, so that looking ahead at a header is free. */
function inWalkingPackets(memory: Memory, ring: Ring, head: number): BackwardReader {
  const before = backwards(remembering(memory), ring, head);
  const toWrap = head - ring.begin;
  return (back, size, progress) => {
    const surplus = (back < toWrap ? back : back - toWrap) % memory.packetSize;
    return before(back - surplus, size + surplus, progress).pipe(map((data) => data.subarray(0, size)));
  };
}

/** Walks the dives of an Edy or an N2iTiON3. Each ends where the next begins. */
export function* seikoDives({ policy }: Wire, job: Job, device: SeikoDevice): Walk {
  const { model, memory, layout } = device;
  const ring = layout.dives;
  const index = yield* step(readRange(memory, { address: layout.indexAddress, size: INDEX_SIZE }));
  const head = addressAt(layout, index, layout.endsAt + 2);
  const startOf = (slot: number): number => addressAt(layout, index, slot * layout.pointer.size);
  const slots = slotsIn(layout, index, head);
  const distanceTo = (slot: number): number => ringDistance(ring, startOf(slot), head) || ringSize(ring);
  const total = Math.max(...slots.map(distanceTo));
  // Released versions asked for the packet that ends with a header. Their traces never confirm an end, and still replay.
  const before = (policy.confirmsEnd ? inWalkingPackets : backwards)(memory, ring, head);
  // Reading backwards reaches a header last. Looking at it first may save the dive.
  const looksFirst = job.demand !== 'all';

  let isInDoubt = !device.hasChecksum && policy.confirmsEnd && !policy.verify;
  function* settleDoubt(): Script {
    if (isInDoubt) yield* confirm(device, index);
    isInDoubt = false;
  }
  if (!looksFirst) yield* settleDoubt();

  let walked = 0;
  for (const [age, slot] of slots.entries()) {
    if (!isIn(ring, startOf(slot))) {
      const cause = formatError(`it is said to begin at ${hexNumber(startOf(slot))}, outside the dive memory`);
      return job.miss(`The dive in slot ${slot}, and any before it,`, cause);
    }
    const back = walked;
    const size = ringDistance(ring, startOf(slot), head - back) || ringSize(ring);
    if ((walked += size) > ringSize(ring)) {
      const count = slots.length;
      job.skip(`The oldest dives have been overwritten, and ${count - age} of the ${count} listed are left out`);
      break;
    }
    if (age > 0 && walked >= WORTH_CONFIRMING) yield* settleDoubt();

    const progress = job.progress.part(back, walked, total);
    const whole = (share: Progress): Observable<Uint8Array> => before(back, size, share);
    const headerSize = Math.min(size, HEADER_SIZE);
    const reading = looksFirst ? before(walked - headerSize, headerSize) : whole(progress);
    const found = yield* job.attempt(`The dive in slot ${slot}`, reading);
    if (!found) continue;
    yield {
      fingerprint: found.subarray(0, FINGERPRINT_SIZE),
      identity: found.subarray(0, HEADER_SIZE),
      size,
      start: () => startIn(model, found),
      progress,
      fetch: looksFirst ? whole : () => of(found),
    };
  }
  yield* settleDoubt();
}

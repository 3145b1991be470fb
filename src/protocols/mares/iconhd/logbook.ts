import { filter, map, tap } from 'rxjs';
import {
  backwards, bytes, formatError, hexNumber, leadingDigits, ringSize, section, step, u16le, u32le, type BackwardReader,
  type Entry, type Job, type Memory, type Script, type Walk
} from '../../../driver/index.js';
import { objectStart, ringStart } from './header-values.js';
import { HEAD_ADDRESSES, SERIAL_ADDRESS, type MaresModel, type MemoryMap } from './models.js';
import { OBJECTS, readObject, type Channel } from './protocol.js';
import { diveSize, FINGERPRINT_SIZE, LENGTH_SIZE, shapeOf, type RingFormat } from './ring-formats.js';

export interface Device {
  channel: Channel;
  version: Uint8Array;
  model: MaresModel;
  memory: Memory & MemoryMap;
}

const ERASED = 0xffffffff;
/** Every model gives this much at once, and it holds any header. */
const SMALL_PACKET = 256;

/** Gives nothing for a device that has never been on a dive. */
function* headOf({ read, dives: ring }: Device['memory']): Script<number | undefined> {
  let head = 0;
  for (const address of HEAD_ADDRESSES) {
    head = u32le(yield* step(read(address, 4)), 0);
    if (head >= ring.begin && head < ring.end) return head;
  }
  if (head === ERASED) return undefined;
  throw formatError(`The newest dive is said to end at ${hexNumber(head)}, outside the dive memory`);
}

type End = 'erased' | 'overwritten';

/** Yields the dive that ends `back` bytes before the head, and gives its size; or gives what is there in its place. */
function* diveAt(
  job: Job,
  before: BackwardReader,
  capacity: number,
  format: RingFormat,
  back: number,
): Walk<number | End> {
  if (back + format.tailSize + LENGTH_SIZE > capacity) return 'erased';
  const tail = yield* step(before(back, format.tailSize));
  const shape = shapeOf(format, tail);
  if (!shape) return 'erased';
  const { headerSize, startAt } = shape.layout;
  if (back + headerSize > capacity) return 'overwritten';
  const header = bytes(yield* step(before(back + tail.length, headerSize - tail.length)), tail);
  const size = diveSize(shape, header);
  if (back + size > capacity) return 'overwritten';

  // A dive is whole if it opens with the length that its header implies.
  let opening: Uint8Array | undefined;
  const fetch: Entry['fetch'] = (progress) =>
    before(back + headerSize, size - headerSize, progress).pipe(
      tap((profile) => (opening = profile)),
      filter((profile) => u32le(profile, 0) === size),
      map((profile) => bytes(profile, header)),
    );
  yield {
    fingerprint: section(header, startAt, FINGERPRINT_SIZE),
    identity: header,
    size,
    start: () => ringStart(header, startAt),
    progress: job.progress.part(back, back + size, capacity),
    fetch,
  };
  opening ??= yield* step(before(back + size - LENGTH_SIZE, LENGTH_SIZE));
  return u32le(opening, 0) === size ? size : 'overwritten';
}

export function* ringDives(job: Job, { channel, model, memory }: Device, format: RingFormat): Walk {
  const serial = u32le(yield* step(memory.read(SERIAL_ADDRESS, 4)), 0);
  yield* job.identify({ model: model.number, firmware: 0, serial });
  let [head, back] = [undefined as number | undefined, 0];
  /** Walks on from `back`, with a reader that has kept nothing. A whole dive shows that the head was read right. */
  function* walkOn(packetSize: number): Walk<End> {
    if (back === 0) head = yield* headOf(memory);
    if (head === undefined) return 'erased';
    const before = backwards({ ...memory, packetSize }, memory.dives, head);
    for (;;) {
      const found = yield* diveAt(job, before, ringSize(memory.dives), format, back);
      if (typeof found !== 'number') return found;
      back += found;
    }
  }

  let end = yield* walkOn(memory.packetSize);
  // No answer has a checksum, so an end is believed once a second walk has got no further.
  for (let reached = -1; channel.wire.policy.confirmsEnd && reached < back;) {
    reached = back;
    end = yield* walkOn(SMALL_PACKET);
  }
  if (end === 'overwritten') job.skip('The oldest dive has been partly overwritten, and is left out');
}

export function* objectDives(job: Job, { channel, model }: Device): Walk {
  // The version has told the model already, but this is how every download so far has begun.
  yield* step(readObject(channel, OBJECTS.model));
  const serial = leadingDigits(section(yield* step(readObject(channel, OBJECTS.serial)), 10, 6));
  yield* job.identify({ model: model.number, firmware: 0, serial });

  const count = u16le(yield* step(readObject(channel, OBJECTS.diveCount, undefined, { endsList: () => true })), 0);
  for (let age = 0; age < count; age++) {
    const reading = readObject(channel, OBJECTS.diveHeader(age)).pipe(
      map((header): Entry => ({
        fingerprint: section(header, 8, 4),
        identity: header,
        start: () => objectStart(header),
        progress: job.progress.part(age, age + 1, count),
        fetch: (progress) =>
          readObject(channel, OBJECTS.diveProfile(age), progress).pipe(map((profile) => bytes(header, profile))),
      })),
    );
    const entry = yield* job.attempt(`The header of dive ${count - age}`, reading);
    if (entry) yield entry;
  }
}

import { filter, map, tap } from 'rxjs';
import { bytes, hexNumber, toAscii } from '../../../streams/bytes.js';
import { DiveStreamError, formatError } from '../../../streams/errors.js';
import { leadingDigits, section, u16le, u32le } from '../../../streams/fields.js';
import type { Memory } from '../../../streams/memory.js';
import { backwards, ringSize, type Ring } from '../../../streams/ring.js';
import { step, steps, type Script } from '../../../streams/steps.js';
import type { Wire } from '../../../streams/wire.js';
import type { Backend, Model } from '../../family.js';
import { downloading, type Entry, type Job } from '../../job.js';
import { memoryAccess } from '../../memory-access.js';
import {
  dialectOf,
  HEAD_ADDRESSES,
  modelNumbered,
  MODELS,
  SERIAL_ADDRESS,
  type MaresModel,
  type MemoryMap,
} from './models.js';
import {
  OBJECTS,
  openLine,
  readFlashSize,
  readMemory,
  readObject,
  readVersion,
  setTime,
  VERSION,
  type Channel,
} from './protocol.js';
import { diveSize, FINGERPRINT_SIZE, LENGTH_SIZE, shapeOf, type RingFormat } from './ring-formats.js';

interface Device {
  channel: Channel;
  version: Uint8Array;
  model: MaresModel;
  memory: Memory & MemoryMap;
}

function* memoryMapOf(channel: Channel, { memory, largerMemory }: MaresModel): Script<MemoryMap> {
  if (!largerMemory) return memory;
  const size = yield* step(readFlashSize(channel));
  if (size === undefined)
    channel.wire.warn('unknown-device', 'The device does not tell its flash size; assuming the smaller one');
  return size !== undefined && size > memory.size ? largerMemory : memory;
}

function* greet(wire: Wire, chosen: Model): Script<Device> {
  const channel = { wire, dialect: dialectOf(modelNumbered(chosen.number)!, wire.link.kind) };
  yield* step(openLine(wire));
  const version = yield* step(readVersion(channel));
  const name = toAscii(section(version, VERSION.nameAt, VERSION.nameSize));
  const named = MODELS.find(({ calledBy }) => calledBy === name);
  if (!named)
    wire.warn(
      'unknown-device',
      `The device calls itself "${name}", which is not known; going on as for the ${chosen.name}`,
    );
  const model = named ?? modelNumbered(chosen.number)!;
  const memoryMap = yield* memoryMapOf(channel, model);
  return {
    channel,
    version,
    model,
    memory: { ...memoryMap, read: (address, size) => readMemory(channel, address, size) },
  };
}

/** Gives nothing for a device that has never been on a dive. */
function* headOf(memory: Memory, ring: Ring): Script<number | undefined> {
  let head = 0;
  for (const address of HEAD_ADDRESSES) {
    head = u32le(yield* step(memory.read(address, 4)), 0);
    if (head >= ring.begin && head < ring.end) return head;
  }
  if (head !== 0xffffffff)
    throw formatError(`The newest dive is said to end at ${hexNumber(head)}, outside the dive memory`);
  return undefined;
}

function* ringDives(job: Job, { model, memory }: Device, format: RingFormat): Script {
  const serial = u32le(yield* step(memory.read(SERIAL_ADDRESS, 4)), 0);
  yield* job.identify({ model: model.number, firmware: 0, serial });
  const head = yield* headOf(memory, memory.dives);
  if (head === undefined) return;

  const before = backwards(memory, memory.dives, head);
  const capacity = ringSize(memory.dives);
  const overwritten = (): void => job.skip('The oldest dive has been partly overwritten, and is left out');
  for (let walked = 0; walked + format.tailSize + LENGTH_SIZE <= capacity;) {
    const back = walked;
    const tail = yield* step(before(back, format.tailSize));
    const shape = shapeOf(format, tail);
    if (!shape) return;
    const { headerSize, startAt } = shape.layout;
    if (back + headerSize > capacity) return overwritten();

    const header = bytes(yield* step(before(back + tail.length, headerSize - tail.length)), tail);
    const fingerprint = section(header, startAt, FINGERPRINT_SIZE);
    const size = diveSize(shape, header);
    if (job.endsAt({ fingerprint, identity: header })) return;
    if ((walked += size) > capacity) return overwritten();

    // A dive is whole if it opens with the length that its header implies.
    let opening: Uint8Array | undefined;
    const fetch: Entry['fetch'] = (progress) =>
      before(back + headerSize, size - headerSize, progress).pipe(
        tap((profile) => (opening = profile)),
        filter((profile) => u32le(profile, 0) === size),
        map((profile) => bytes(profile, header)),
      );
    yield* job.offer({ fingerprint, identity: header, size, fetch }, job.progress.part(back, walked, capacity));
    opening ??= yield* step(before(walked - LENGTH_SIZE, LENGTH_SIZE));
    if (u32le(opening, 0) !== size) return overwritten();
  }
}

function* objectDives(job: Job, { channel, model }: Device): Script {
  // The version has told the model already, but this is how every download so far has begun.
  yield* step(readObject(channel, OBJECTS.model));
  const serial = leadingDigits(section(yield* step(readObject(channel, OBJECTS.serial)), 10, 6));
  yield* job.identify({ model: model.number, firmware: 0, serial });

  const count = u16le(yield* step(readObject(channel, OBJECTS.diveCount)), 0);
  for (let index = 0; index < count; index++) {
    const reading = readObject(channel, OBJECTS.diveHeader(index)).pipe(
      map((header) => ({ header, fingerprint: section(header, 8, 4) })),
    );
    const found = yield* job.attempt(`The header of dive ${count - index}`, reading);
    if (!found) continue;
    const { header, fingerprint } = found;
    if (job.endsAt({ fingerprint, identity: header })) return;
    const fetch: Entry['fetch'] = (progress) =>
      readObject(channel, OBJECTS.diveProfile(index), progress).pipe(map((profile) => bytes(header, profile)));
    yield* job.offer({ fingerprint, identity: header, fetch }, job.progress.part(index, index + 1, count));
  }
}

export const backend: Backend = {
  // A late answer has been seen to trail its time-out by most of a second.
  policy: { timeout: 3000, retries: 4, quiet: 1000 },
  hint: 'The clip must sit firmly on the contacts, and the display show that it is ready for the PC.',
  dumpHoldsDives: true,
  lacks: ({ number }, capability) => capability === 'dives-in-dump' && modelNumbered(number)?.format === 'objects',

  download: downloading(function* (wire, job) {
    const device = yield* greet(wire, job.model);
    job.emit({ type: 'vendor', data: device.version });
    const { format } = device.model;
    yield* format === 'objects' ? objectDives(job, device) : ringDives(job, device, format);
  }),

  timesync: (wire, chosen, now) =>
    steps(function* () {
      yield* step(setTime((yield* greet(wire, chosen)).channel, now));
    }),

  ...memoryAccess(function* (wire, chosen) {
    const { channel, version, model, memory } = yield* greet(wire, chosen);
    if (channel.dialect === 'whole-packets')
      throw new DiveStreamError('unsupported', `The ${chosen.name} does not let its memory be read`);
    return {
      memory,
      describe: (dump) => [
        { type: 'vendor', data: version },
        { type: 'devinfo', model: model.number, firmware: 0, serial: u32le(dump, SERIAL_ADDRESS) },
      ],
    };
  }),
};

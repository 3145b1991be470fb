import { map } from 'rxjs';
import {
  backwards,
  bytes,
  downloading,
  formatError,
  hexNumber,
  isFilled,
  memoryAccess,
  ringDistance,
  ringSize,
  step,
  u16le,
  u32le,
  type Backend,
  type DeviceInfo,
  type Entry,
  type Job,
  type Memory,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import {
  CRC_SIZE,
  eventCountOf,
  isSound,
  LOGBOOK,
  POINTER,
  profileAddressOf,
  PROFILES,
  sampleCountOf,
  SEGMENT_SIZE,
  slotAddress,
  slotCount,
  withVersion,
} from './layout.js';
import { modelNumbered } from './models.js';
import { finish, memoryOf, openLine, readSerial, wakeAndReadInfo } from './protocol.js';

const LOGBOOK_SHARE = 0.1;

interface Device {
  greeting: Uint8Array;
  info: DeviceInfo;
  version: number;
  memory: Memory;
}

function* greet(wire: Wire): Script<Device> {
  yield* step(openLine(wire));
  const greeting = yield* step(wakeAndReadInfo(wire));
  const info = { model: u16le(greeting, 0), firmware: 0, serial: yield* step(readSerial(wire)) };
  return { greeting, info, version: u32le(greeting, 2), memory: memoryOf(wire) };
}

const identified = (header: Uint8Array): Pick<Entry, 'fingerprint' | 'identity'> => ({
  fingerprint: header.subarray(0, CRC_SIZE),
  identity: header,
});

function faultIn(header: Uint8Array, version: number): string | undefined {
  if (!isSound(header, version)) return 'its header has a wrong checksum';
  const address = profileAddressOf(header);
  if (address >= PROFILES.begin && address < PROFILES.end) return undefined;
  return `its profile is said to be at ${hexNumber(address)}, outside the dive memory`;
}

/** Newest first, up to a blank slot. The pointer to the oldest slot is no use: it passes over dives without a profile. */
function* newHeaders(job: Job, { info, version, memory }: Device, nextSlot: number): Script<Uint8Array[]> {
  const { headerSize } = modelNumbered(info.model);
  const slots = slotCount(headerSize);
  if (nextSlot > slots) throw formatError(`The logbook is said to go on at slot ${nextSlot}, but has only ${slots}`);
  const head = slotAddress(nextSlot, headerSize);
  const before = backwards(memory, LOGBOOK, head);
  const progress = job.progress.part(0, LOGBOOK_SHARE);
  const headers: Uint8Array[] = [];
  for (let age = 1; age <= slots; age++) {
    const address = slotAddress(nextSlot - age, headerSize);
    const header = yield* step(before(ringDistance(LOGBOOK, address + headerSize, head), headerSize));
    progress.report(age, slots);
    if (isFilled(header, 0xff)) break;
    const fault = faultIn(header, version);
    if (fault) job.miss(`The dive at ${hexNumber(address)}`, formatError(fault));
    else if (job.endsAt(identified(header))) break;
    else headers.push(header);
  }
  return headers;
}

/** A profile ends where the next begins. If that is where it begins itself, it is empty, or else fills the ring. */
function profileSize(header: Uint8Array, end: number): number {
  const isEmpty = sampleCountOf(header) + eventCountOf(header) === 0;
  return ringDistance(PROFILES, profileAddressOf(header), end) || (isEmpty ? 0 : ringSize(PROFILES));
}

function entriesFor(job: Job, { version, memory }: Device, headers: Uint8Array[], head: number): Entry[] {
  if (head < PROFILES.begin || head > PROFILES.end) {
    throw formatError(`The newest dive is said to end at ${hexNumber(head)}, outside the dive memory`);
  }
  const before = backwards(memory, PROFILES, head);
  let walked = 0;
  return headers.map((header) => {
    const back = walked;
    walked += profileSize(header, head - back);
    const isOverwritten = walked > ringSize(PROFILES);
    const size = isOverwritten ? 0 : walked - back;
    const fetch: Entry['fetch'] = (progress) => {
      if (isOverwritten) job.skip('A dive comes without its profile, which has been overwritten');
      return before(back, size, progress).pipe(map((profile) => bytes(withVersion(header, version), profile)));
    };
    return { ...identified(header), size: header.length + size, fetch };
  });
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 100 },
  hint: 'Put it in its PC interface, and check that its battery is not flat.',
  dumpHoldsDives: true,

  download: downloading(function* (wire, job) {
    const device = yield* greet(wire);
    yield* job.identify(device.info);
    const pointers = yield* step(device.memory.read(0, SEGMENT_SIZE));
    const headers = yield* newHeaders(job, device, u16le(pointers, POINTER.nextSlot));
    if (headers.length === 0) return;
    yield* job.offerAll(entriesFor(job, device, headers, u32le(pointers, POINTER.profilesEnd)), job.progress.rest());
  }),

  ...memoryAccess(function* (wire) {
    const { greeting, info, memory } = yield* greet(wire);
    return {
      memory,
      describe: () => [
        { type: 'vendor', data: greeting },
        { type: 'devinfo', ...info },
      ],
    };
  }),

  goodbye: finish,
};

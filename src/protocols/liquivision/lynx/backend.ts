import { map } from 'rxjs';
import {
  backwards, bytes, formatError, hexNumber, isFilled, memoryAccess, newestFirst, ringDistance, ringSize, step, u16le,
  u32le, type Backend, type DeviceInfo, type Entry, type Job, type Memory, type Script, type Walk, type Wire
} from '../../../driver/index.js';
import {
  CRC_SIZE, eventCountOf, isSound, LOGBOOK, POINTER, profileAddressOf, PROFILES, sampleCountOf, SEGMENT_SIZE,
  slotAddress, slotCount, withVersion
} from './layout.js';
import { modelNumbered } from './models.js';
import { startOf } from './parser.js';
import { ANSWER, finish, memoryOf, openLine, readSerial, wakeAndReadInfo } from './protocol.js';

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

function faultIn(header: Uint8Array, version: number): string | undefined {
  if (!isSound(header, version)) return 'its header has a wrong checksum';
  const address = profileAddressOf(header);
  if (address >= PROFILES.begin && address < PROFILES.end) return undefined;
  return `its profile is said to be at ${hexNumber(address)}, outside the dive memory`;
}

/** A profile ends where the next begins. If that is where it begins itself, it is empty, or else fills the ring. */
function profileSize(header: Uint8Array, end: number): number {
  const isEmpty = sampleCountOf(header) + eventCountOf(header) === 0;
  return ringDistance(PROFILES, profileAddressOf(header), end) || (isEmpty ? 0 : ringSize(PROFILES));
}

/** Gives the entry for each header in turn, newest first. */
function locator(job: Job, { version, memory }: Device, head: number): (header: Uint8Array) => Entry {
  const before = backwards(memory, PROFILES, head);
  let walked = 0;
  return (header) => {
    if (head < PROFILES.begin || head > PROFILES.end)
      throw formatError(`The newest dive is said to end at ${hexNumber(head)}, outside the dive memory`);
    const back = walked;
    walked += profileSize(header, head - back);
    const isOverwritten = walked > ringSize(PROFILES);
    const size = isOverwritten ? 0 : walked - back;
    return {
      fingerprint: header.subarray(0, CRC_SIZE),
      identity: header,
      size: header.length + size,
      start: () => startOf(header),
      fetch(progress) {
        if (isOverwritten) job.skip('A dive comes without its profile, which has been overwritten');
        return before(back, size, progress).pipe(map((profile) => bytes(withVersion(header, version), profile)));
      },
    };
  };
}

const segmentOf = (address: number): number => Math.floor(address / SEGMENT_SIZE);

/** Segment by segment, up to a blank slot. The pointer to the oldest slot is no use: it passes over dives without a profile. */
function* divesOf(job: Job, device: Device, pointers: Uint8Array): Walk {
  const { headerSize } = modelNumbered(device.info.model);
  const [nextSlot, slots] = [u16le(pointers, POINTER.nextSlot), slotCount(headerSize)];
  if (nextSlot > slots) throw formatError(`The logbook is said to go on at slot ${nextSlot}, but has only ${slots}`);
  const head = slotAddress(nextSlot, headerSize);
  const before = backwards(device.memory, LOGBOOK, head);
  const locate = locator(job, device, u32le(pointers, POINTER.profilesEnd));
  const progress = job.progress.part(0, LOGBOOK_SHARE);
  const found: Entry[] = [];
  for (let age = 1; age <= slots; age++) {
    const address = slotAddress(nextSlot - age, headerSize);
    const header = yield* step(before(ringDistance(LOGBOOK, address + headerSize, head), headerSize));
    progress.report(age, slots);
    if (isFilled(header, 0xff)) break;
    const fault = faultIn(header, device.version);
    if (!fault) found.push(locate(header));
    // A damaged header is no news if the walk ends ahead of it.
    if (fault || segmentOf(slotAddress(nextSlot - age - 1, headerSize)) !== segmentOf(address)) yield found.splice(0);
    if (fault) job.miss(`The dive at ${hexNumber(address)}`, formatError(fault));
  }
  yield found;
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 100, isSpare: (surplus) => !surplus.includes(ANSWER) },
  hint: 'Put it in its PC interface, and check that its battery is not flat.',
  dumpHoldsDives: true,

  download: newestFirst(
    function* (wire, job) {
      const device = yield* greet(wire);
      yield* job.identify(device.info);
      yield* divesOf(job, device, yield* step(device.memory.read(0, SEGMENT_SIZE)));
    },
    { listsFirst: true },
  ),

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

import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, formatError, preview, ringDistance, ringStart, section, slices,
  startsWith, sum16le, withChecksum, writeToRing, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { dayAfter, ENTRY, HEADER_SIZE } from '../common/aladin-record.js';
import { mirrored } from '../common/mirrored.js';
import {
  ADDRESS, DUMP_SIZE, PREAMBLE, PROFILE_MARKER, PROFILES, slotAddress, SLOTS, withStampSwapped
} from './memory.js';
import { BAUD_RATE } from './protocol.js';

/** A transfer goes out in pieces, so that a fault can strike a part of it. */
const PIECE_SIZE = 512;

function memoryHolding(model: Model, options: EmulatorOptions): Uint8Array {
  const { dives = [], serial = DEFAULT_SERIAL, deviceTime = dayAfter(dives) } = options;
  const memory = new Uint8Array(DUMP_SIZE);
  let head = ringStart(PROFILES, options, 1);
  [...dives].reverse().forEach((dive, index) => {
    memory.set(withStampSwapped(section(dive, ENTRY.at, ENTRY.size)), slotAddress(index + 1));
    head = writeToRing(memory, PROFILES, head, bytes(PROFILE_MARKER, dive.subarray(HEADER_SIZE)));
  });
  const lastByte = ringDistance(PROFILES, PROFILES.begin, head - 1);
  memory.set(PREAMBLE);
  memory.set([model.number], ADDRESS.model);
  memory.set(bigEndian(serial, 3), ADDRESS.serial);
  memory.set(bigEndian(dives.length, 2), ADDRESS.dives);
  memory.set([((dives.length - 1) % SLOTS) + 1], ADDRESS.newestSlot);
  memory.set([lastByte & 0xff, (lastByte >> 8) << 1], ADDRESS.lastByte);
  memory.set(bigEndian(deviceTime, 4), ADDRESS.clock);
  return memory;
}

function checked(dump: Uint8Array): Uint8Array {
  checkedDump(dump, 'Aladin', DUMP_SIZE);
  if (startsWith(dump, PREAMBLE)) return dump;
  throw formatError(`A dump of an Aladin starts with ${preview(PREAMBLE)}, not with ${preview(dump)}`);
}

/** Its user starts a transfer whenever the line has been idle. */
export function emulateAladin(model: Model, options: EmulatorOptions = {}): Emulator {
  const memory = options.memory ? checked(options.memory) : memoryHolding(model, options);
  const pieces = [...slices(mirrored(withChecksum(sum16le, memory)), PIECE_SIZE)];
  return {
    baudRate: BAUD_RATE,
    connect: (onAnswer) => ({
      idle: () => pieces.forEach((piece) => onAnswer(piece)),
      receive: () => undefined,
      giveUp: () => undefined,
    }),
  };
}

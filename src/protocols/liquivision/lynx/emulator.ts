import {
  bytes, checkedDump, DEFAULT_SERIAL, erasedMemory, littleEndian, nextByte, sameBytes, scripted, section, toAscii,
  u16le, withChecksum, writeToRing, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { FORMATS } from './formats.js';
import {
  crcOf, isSound, MEMORY_SIZE, PAGE_SIZE, POINTER, profileAddressOf, PROFILES, SEGMENT_SIZE, slotAddress, slotCount,
  versionOf
} from './layout.js';
import { modelNumbered } from './models.js';
import { ANSWER, ANSWER_SIZE, BAUD_RATE, COMMAND, CRC, FRAME, WAKE_UP } from './protocol.js';

/** A header says where its profile lies, so the dives must have followed each other on a device. */
function memoryHolding(dives: readonly Uint8Array[], headerSize: number): Uint8Array {
  const memory = erasedMemory(MEMORY_SIZE);
  let head = PROFILES.begin;
  [...dives].reverse().forEach((dive, slot) => {
    const header = section(dive, 0, headerSize);
    memory.set(header, slotAddress(slot, headerSize));
    memory.set(crcOf(header, versionOf(header)), slotAddress(slot, headerSize));
    head = writeToRing(memory, PROFILES, profileAddressOf(header), dive.subarray(headerSize));
  });
  memory.set(littleEndian(0, 2), POINTER.oldestSlot);
  memory.set(littleEndian(dives.length % slotCount(headerSize), 2), POINTER.nextSlot);
  memory.set(littleEndian(PROFILES.begin, 4), POINTER.profilesBegin);
  memory.set(littleEndian(head, 4), POINTER.profilesEnd);
  return memory;
}

/** For a dump that comes without the device's greeting: the version that the newest header's CRC fits. */
function versionIn(memory: Uint8Array, model: Model, headerSize: number): number {
  const newest = section(memory, slotAddress(u16le(memory, POINTER.nextSlot) - 1, headerSize), headerSize);
  const versions = [...FORMATS.keys()].reverse();
  return (
    versions.find((version) => isSound(newest, version)) ??
    versions.find((version) => FORMATS.get(version)!.model === model.number)!
  );
}

export function emulateLynx(model: Model, options: EmulatorOptions = {}): Emulator {
  const { headerSize } = modelNumbered(model.number);
  const { dives = [], memory = memoryHolding(dives, headerSize), serial = DEFAULT_SERIAL, vendorData } = options;
  checkedDump(memory, model.name, MEMORY_SIZE);
  const version = dives[0] ? versionOf(dives[0]) : versionIn(memory, model, headerSize);
  const info = vendorData?.[0] ?? bytes(littleEndian(model.number, 2), littleEndian(version, 4));

  const dataFor = (text: string): Uint8Array | undefined => {
    if (text === COMMAND.info) return info;
    if (text === COMMAND.serial) return bytes(littleEndian(serial, ANSWER_SIZE.serial));
    const [, page, segment] = /^PAGE(\d{3})\1([0-3])\2$/.exec(text) ?? [];
    const address = Number(page) * PAGE_SIZE + Number(segment) * SEGMENT_SIZE;
    return address < MEMORY_SIZE ? section(memory, address, SEGMENT_SIZE) : undefined;
  };

  return scripted(BAUD_RATE, (answer) => {
    let isAwake = false;
    return function* () {
      for (let next; (next = yield* nextByte()) !== FRAME.opening[0];) isAwake ||= next === WAKE_UP.byte;
      if ((yield* nextByte()) !== FRAME.opening[1]) return;
      const text = toAscii(yield FRAME.textSize);
      if (!sameBytes(yield FRAME.closing.length, FRAME.closing) || !isAwake) return;
      isAwake = text !== COMMAND.finish;
      const data = dataFor(text);
      if (data) answer(ANSWER, withChecksum(CRC, data));
    };
  });
}

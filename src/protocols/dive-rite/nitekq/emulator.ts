import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, nextByte, ringStart, scripted, slices, sum16le, writeToRing,
  type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { BLOCK_SIZE, DUMP_SIZE, LOGBOOK, RING, START_SIZE, VERSION } from './layout.js';
import { BAUD_RATE, COMMAND } from './protocol.js';

function dumpWith(options: EmulatorOptions): Uint8Array {
  const dump = new Uint8Array(DUMP_SIZE).fill(COMMAND.upload, 0, BLOCK_SIZE);
  const memory = dump.subarray(BLOCK_SIZE);
  let head = ringStart(RING, options, 1);
  for (const [place, dive] of [...(options.dives ?? []).entries()].reverse()) {
    if (place < LOGBOOK.capacity) {
      memory.set(dive.subarray(0, START_SIZE), LOGBOOK.startsAt + place * START_SIZE);
      memory.set(bigEndian(head, 2), LOGBOOK.addressesAt + 2 * place);
    }
    head = writeToRing(memory, RING, head, dive.subarray(START_SIZE));
  }
  memory.set(bigEndian(head, 2), LOGBOOK.headAt);
  return dump;
}

function versionWith(serial: number): Uint8Array {
  const version = new Uint8Array(VERSION.size);
  version.set(bigEndian(serial, 4), VERSION.serialAt);
  return version;
}

export function emulateNitekq({ name }: Model, options: EmulatorOptions = {}): Emulator {
  const { memory: dump = dumpWith(options), serial = DEFAULT_SERIAL } = options;
  checkedDump(dump, name, DUMP_SIZE);
  const version = options.vendorData?.[0] ?? versionWith(serial);
  // The sum only fills the place of the device's own checksum.
  const blocks = Array.from(slices(dump, BLOCK_SIZE), (block) => bytes(block, sum16le.of(block)));

  return scripted(BAUD_RATE, (answer) => {
    let next = 1;
    return function* () {
      const code = yield* nextByte();
      if (code === COMMAND.hello) answer(version);
      if (code === COMMAND.upload) answer(blocks[0]!);
      if (code === COMMAND.rewind) next = 1;
      if (code === COMMAND.nextBlock && next < blocks.length) answer(blocks[next++]!);
    };
  });
}

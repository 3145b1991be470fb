import {
  bigEndian, bytes, DEFAULT_SERIAL, endsInChecksum, erasedMemory, lastOf, littleEndian, nextByte, overPackets,
  plainPackets, ringSize, ringStart, scripted, u16be, u32be, writeToRing, type BytesLike, type Emulator,
  type EmulatorOptions, type Model, type Ring
} from '../../../driver/index.js';
import { BLOCK, BLOCK_SIZE, CRC, hasBlock, KIND } from './blocks.js';
import { designOf, MEMORY_SIZE } from './models.js';
import { BAUD_RATE, DESCRIBE, DESCRIPTION_SIZE, packet, PAGE_SIZE, REFUSAL, START, STATUS } from './protocol.js';

export interface ScreenOptions extends EmulatorOptions {
  /** How many erased blocks follow each dive. */
  paddingBlocks?: number;
}

/** The memory, and the address of each dive by its number. */
interface Flash {
  memory: Uint8Array;
  addresses: Map<number, number>;
}

const BLE_PACKET_SIZE = 128;

function flashWithDives(log: Ring, options: ScreenOptions): Flash {
  const { dives = [], paddingBlocks = 0 } = options;
  const flash: Flash = { memory: erasedMemory(MEMORY_SIZE), addresses: new Map() };
  let address = ringStart(log, options, BLOCK_SIZE);
  for (const dive of [...dives].reverse()) {
    flash.addresses.set(BLOCK.diveNumber(dive), address);
    address = writeToRing(flash.memory, log, address, bytes(dive, erasedMemory(paddingBlocks * BLOCK_SIZE)));
  }
  return flash;
}

/** A dump holds the log alone, in which the opening blocks show where the dives are. */
function flashFromDump(log: Ring, dump: Uint8Array): Flash {
  const flash: Flash = { memory: erasedMemory(MEMORY_SIZE), addresses: new Map() };
  flash.memory.set(dump.subarray(0, ringSize(log)), log.begin);
  for (let address = log.begin; address < log.end; address += BLOCK_SIZE) {
    const number = BLOCK.diveNumber(flash.memory, address);
    if (hasBlock(flash.memory, address, KIND.opening, number)) flash.addresses.set(number, address);
  }
  return flash;
}

function description(values: Record<number, number>): Uint8Array {
  const data = new Uint8Array(DESCRIPTION_SIZE);
  for (const [offset, value] of Object.entries(values)) data.set(littleEndian(value, 4), Number(offset));
  return data;
}

const done = (...parts: BytesLike[]): Uint8Array => bytes(...parts, STATUS.done);
const refused = (reason: number): Uint8Array => bytes(reason, STATUS.refused);

export function emulateScreen({ number }: Model, options: ScreenOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = 105 } = options;
  const { commands, log, firmwareAt, padsReads } = designOf(number);
  const { memory, addresses } = options.memory ? flashFromDump(log, options.memory) : flashWithDives(log, options);
  const numbers = addresses.size > 0 ? [...addresses.keys()].sort((a, b) => a - b) : [0];

  const read = (address: number, size: number): Uint8Array => {
    if (size > PAGE_SIZE || address + size > MEMORY_SIZE) return refused(REFUSAL.argument);
    return done(memory.subarray(address, address + size), new Uint8Array(padsReads ? PAGE_SIZE - size : 0));
  };
  const locate = (address: number | undefined): Uint8Array =>
    address === undefined ? refused(REFUSAL.argument) : done(bigEndian(address, 4));
  const answerTo = (code: number, argument: Uint8Array): Uint8Array => {
    switch (code) {
      case DESCRIBE.hardware:
        return done(description({ 0x04: number, 0x10: serial }));
      case DESCRIBE.software:
        return done(description({ [firmwareAt]: firmware }));
      case commands.range:
        return done(bigEndian(numbers[0]!, 4), bigEndian(lastOf(numbers)!, 4));
      case commands.address:
        return argument.length === 4 ? locate(addresses.get(u32be(argument, 0))) : refused(REFUSAL.length);
      case commands.read:
        return argument.length === 8 ? read(u32be(argument, 0), u32be(argument, 4)) : refused(REFUSAL.length);
      default:
        return refused(REFUSAL.command);
    }
  };

  const device = scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        if ((yield* nextByte()) !== START) return;
        const header = yield 4;
        const [length, code] = [u16be(header, 0), u16be(header, 2)];
        const rest = yield Math.max(CRC.size, length - header.length);
        if (!endsInChecksum(CRC, bytes(START, header, rest))) return;
        answer(packet(code, answerTo(code, rest.subarray(0, -CRC.size))));
      },
  );
  if (options.transport !== 'ble') return device;
  const advertisedName = `Tablet${String(serial).padStart(6, '0')}`;
  return overPackets(device, { kind: 'ble', advertisedName }, plainPackets(BLE_PACKET_SIZE));
}

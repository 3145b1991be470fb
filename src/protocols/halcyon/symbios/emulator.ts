import {
  bigEndian, bytes, DEFAULT_SERIAL, joinBytes, littleEndian, NEXT_PACKET, sameBytes, scripted, slices, u16le,
  withChecksum, type BytesLike, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import {
  ACK, ANSWER_BIT, BLOCK_NUMBER_MASK, COMMAND, commandPacket, CRC, DIVE, ENTRY, LOGBOOK, NAK, REFUSALS, STATUS_SIZE,
  type FileCommands
} from './protocol.js';
import { HEADER, headerOf } from './records.js';

export interface SymbiosOptions extends EmulatorOptions {
  /** The places in `dives` of those that are listed, but whose file is gone. */
  deleted?: readonly number[];
  /** How many dives still have their file. */
  capacity?: number;
  /** Older firmware has a status of 20 bytes. */
  statusSize?: number;
}

const SPEED = 115_200;
const BLOCK_SIZE = 200;
const LAST_BLOCK = 0x8000;
const DEFAULT_FIRMWARE = 0x01_0c_00;
const FULL_BATTERY = 4100;

function entryOf(dive: Uint8Array): Uint8Array {
  const header = headerOf(dive);
  const entry = new Uint8Array(ENTRY.size);
  entry.set(littleEndian(HEADER.number(header), 2), ENTRY.number);
  entry.set(littleEndian(HEADER.start(header), ENTRY.fingerprintSize), ENTRY.fingerprint);
  return entry;
}

const blocksOf = (file: Uint8Array): Uint8Array[] =>
  [...slices(file, BLOCK_SIZE)].map((part, index, { length }) =>
    bytes(littleEndian(((index + 1) & BLOCK_NUMBER_MASK) | (index === length - 1 ? LAST_BLOCK : 0), 2), part),
  );

export function emulateSymbios({ number }: Model, options: SymbiosOptions = {}): Emulator {
  const { dives = [], deleted = [], capacity, serial = DEFAULT_SERIAL, firmware = DEFAULT_FIRMWARE } = options;
  const logbook = dives.length > 0 ? joinBytes(dives.map(entryOf).reverse()) : undefined;
  const kept = dives.slice(0, capacity).filter((_, place) => !deleted.includes(place));
  const files = new Map(kept.map((dive) => [HEADER.number(headerOf(dive)), dive]));
  const statusAt = (battery: number): Uint8Array => {
    const status = new Uint8Array(options.statusSize ?? STATUS_SIZE.longest);
    status.set(bytes(littleEndian(serial, 4), 1, number, 1, 30, littleEndian(battery, 2), littleEndian(1013, 2)));
    status.set(bigEndian(firmware, 3), 16);
    return status;
  };

  const device = scripted(SPEED, (answer) => {
    let battery = FULL_BATTERY;
    /** The open file. The first of its blocks is the one that has not been acknowledged. */
    let file: { read: number; blocks: Uint8Array[] } | undefined;
    const accept = (code: number, data: BytesLike = []): void =>
      answer(code | ANSWER_BIT, withChecksum(CRC, bytes(ACK, data)));
    const refuse = (code: number, reason: (typeof REFUSALS)[number]): void =>
      answer(code | ANSWER_BIT, withChecksum(CRC, bytes(NAK, REFUSALS.indexOf(reason))));
    const open = (commands: FileCommands, content: Uint8Array | undefined): void => {
      if (!content) return refuse(commands.open, 'file');
      file = { read: commands.read, blocks: blocksOf(content) };
      accept(commands.open, littleEndian(content.length, 4));
    };

    return function* () {
      const packet = yield NEXT_PACKET;
      const [code, data] = [packet[0]!, packet.subarray(1, -1)];
      if (code === ACK) file?.blocks.shift();
      if (code === ACK || code === NAK || code === file?.read)
        return file?.blocks[0] && accept(file.read, file.blocks[0]);
      file = undefined;
      if (!sameBytes(packet, commandPacket(code, data))) return refuse(code, 'checksum');
      switch (code) {
        case COMMAND.status:
          return accept(code, statusAt(battery--));
        case COMMAND.setClock:
          return data.length === 6 ? accept(code) : refuse(code, 'length');
        case LOGBOOK.open:
          return open(LOGBOOK, logbook);
        case DIVE.open:
          return data.length === 2 ? open(DIVE, files.get(u16le(data, 0))) : refuse(code, 'length');
        default:
          return refuse(code, 'unknown command');
      }
    };
  });
  return { ...device, kind: 'ble', advertisedName: `H${String(number).padStart(2, '0')}${serial}` };
}

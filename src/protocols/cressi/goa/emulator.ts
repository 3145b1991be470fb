import {
  bytes, DEFAULT_SERIAL, DiveStreamError, joinBytes, littleEndian, NEXT_PACKET, nextByte, NO_BYTES, sameBytes, scripted,
  slices, u16be, u16le, withChecksum, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { BLE_COMMAND, END_PACKET, VERSION_CHARACTERISTICS } from './ble.js';
import { ENTRY, logbookFormat, partsOf } from './logbook.js';
import { BAUD_RATE, paddedSize, TRANSFER } from './protocol.js';
import { ACK, COMMAND, CRC, END_OF_TRANSFER, FRAME, frame } from './serial.js';
import { DEVICE, formatOf } from './version.js';

export interface GoaOptions extends EmulatorOptions {
  /** How many dives it can list. */
  capacity?: number;
}

interface Contents {
  version: Uint8Array;
  logbook: Uint8Array;
  dive(number: number): Uint8Array;
}

/** The code in a real Donatello's answer to the version command. */
const ANSWER_CODE = 0x21;
const DEFAULT_FIRMWARE = 305;
const UNUSED_ENTRIES = 2;
const NOTIFICATION_SIZE = 244;

function blocksOf(content: Uint8Array): Uint8Array[] {
  const transfer = new Uint8Array(paddedSize(content.length));
  transfer.set(bytes(littleEndian(content.length, TRANSFER.lengthSize), content));
  return [...slices(transfer, TRANSFER.blockSize)];
}

/** The version is that in the newest dive, since it decides how the dives are read. */
function contentsOf({ number }: Model, options: GoaOptions): Contents {
  const records = (options.dives ?? []).slice(0, options.capacity).map(partsOf);
  const recorded = records[0]?.version ?? bytes(littleEndian(DEFAULT_SERIAL, 4), 0, littleEndian(DEFAULT_FIRMWARE, 4));
  const { serial = DEVICE.serial(recorded), firmware = DEVICE.firmware(recorded) } = options;
  const version = bytes(littleEndian(serial, 4), number, littleEndian(firmware, 2), recorded.subarray(7));

  const unused = new Uint8Array(UNUSED_ENTRIES * logbookFormat(formatOf(version)).entrySize);
  const logbook = joinBytes([unused, ...records.map(({ entry }) => entry).reverse()]);
  if ([logbook, ...records.map(({ dive }) => dive)].some(({ length }) => length > TRANSFER.maxLength)) {
    throw new DiveStreamError('invalid-argument', `A dive or a logbook cannot exceed ${TRANSFER.maxLength} bytes`);
  }
  return {
    version,
    logbook,
    dive: (wanted) => records.find(({ entry }) => ENTRY.number(entry) === wanted)?.dive ?? NO_BYTES,
  };
}

/** A new command ends the transfer in progress. Blocks are numbered as in XMODEM, which the host does not rely on. */
function onSerial(contents: Contents): Emulator {
  const logbookCommand = logbookFormat(formatOf(contents.version)).command;
  return scripted(BAUD_RATE, (answer) => {
    let unsent: Uint8Array[] = [];
    const sendNext = (): void => {
      const next = unsent.shift();
      if (next) answer(next);
    };
    const begin = (content: Uint8Array): void => {
      const numbered = (block: Uint8Array, index: number): Uint8Array =>
        bytes(0x01, index + 1, 0xfe - index, withChecksum(CRC, block));
      unsent = [...blocksOf(content).map(numbered), bytes(END_OF_TRANSFER)];
      answer(frame(ANSWER_CODE));
      sendNext();
    };
    return function* () {
      const first = yield* nextByte();
      if (first === ACK) return sendNext();
      unsent = [];
      if (first !== FRAME.start[0]) return;
      const head = bytes(first, yield 4);
      const rest = yield head[3]! + CRC.size + 1;
      const [code, data] = [head[4]!, rest.subarray(0, head[3])];
      if (!sameBytes(bytes(head, rest), frame(code, data))) return;
      if (code === COMMAND.version) answer(frame(ANSWER_CODE, contents.version));
      if (code === logbookCommand) begin(contents.logbook);
      if (code === COMMAND.dive && data.length === 2) begin(contents.dive(u16le(data, 0)));
      if (code === COMMAND.setClock || code === COMMAND.exit) answer(frame(ANSWER_CODE));
    };
  });
}

function onBle(contents: Contents): Emulator {
  const { version } = contents;
  const device = scripted(BAUD_RATE, (answer) => {
    const stream = (content: Uint8Array): void => {
      for (const block of blocksOf(content)) for (const packet of slices(block, NOTIFICATION_SIZE)) answer(packet);
      answer(END_PACKET);
    };
    return function* () {
      const packet = yield NEXT_PACKET;
      if (packet[0] === BLE_COMMAND.logbook) stream(contents.logbook);
      if (packet[0] === BLE_COMMAND.dive && packet.length === 3) stream(contents.dive(u16be(packet, 1)));
    };
  });
  return {
    ...device,
    kind: 'ble',
    advertisedName: `${DEVICE.model(version).toString(16)}_${DEVICE.serial(version).toString(16)}`,
    characteristics: Object.fromEntries(
      VERSION_CHARACTERISTICS.map(({ uuid, offset, size }) => [uuid, version.subarray(offset, offset + size)]),
    ),
  };
}

export function emulateGoa(model: Model, options: GoaOptions = {}): Emulator {
  return (options.transport === 'ble' ? onBle : onSerial)(contentsOf(model, options));
}

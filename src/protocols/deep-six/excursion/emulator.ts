import {
  bytes, DEFAULT_SERIAL, endsInChecksum, erasedMemory, fromAscii, littleEndian, NEXT_PACKET, NO_BYTES, scripted,
  startsWith, u16le, u32le, type BytesLike, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { formatVersion, headerSize } from './header.js';
import { hasLinkedIndex, MODELS } from './models.js';
import { answerTo, BAUD_RATE, CHECKSUM, COMMAND, packetOf, PREFIX_SIZE } from './protocol.js';

export interface ExcursionOptions extends EmulatorOptions {
  /** The places in `dives` of those that are gone: from a linked index, or else leaving an empty header. */
  deleted?: readonly number[];
}

type Replies = Partial<Record<keyof typeof COMMAND, (argument: Uint8Array) => BytesLike>>;

const PIECE_SIZE = 200;
/** As the device gives it: the two letters `5B` or `6A`. */
const FIRMWARE = { numbered: 0x3542, linked: 0x3641 };

export function emulateExcursion({ product }: Model, options: ExcursionOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, dives = [], deleted = [] } = options;
  const { firmware = dives[0] && formatVersion(dives[0]) === 0 ? FIRMWARE.numbered : FIRMWARE.linked } = options;
  const firmwareName = `D01-${String.fromCharCode(firmware >> 8, firmware & 0xff)}`;
  const byIndex = new Map(
    dives.flatMap((dive, place) => (deleted.includes(place) ? [] : [[dives.length - place, dive] as const])),
  );
  const indexBefore = (index: number): number[] =>
    littleEndian([...byIndex.keys()].find((other) => other < index) ?? 0, 4);

  const numbered: Replies = { lastNumber: () => littleEndian(dives.length, 2) };
  const linked: Replies = {
    count: () => littleEndian(byIndex.size, 2),
    lastIndex: () => indexBefore(Infinity),
    previousIndex: (argument) => indexBefore(u32le(argument, 0)),
  };
  const replies: Replies = {
    ...(hasLinkedIndex(firmwareName) ? linked : numbered),
    hardware: () => fromAscii('D01-1A'),
    firmware: () => fromAscii(firmwareName),
    serial: () => fromAscii(`D01${String(serial).padStart(9, '0')}`),
    setDate: (date) => date,
    setTime: (time) => time,
    storeSettings: () => NO_BYTES,
    loadSettings: () => NO_BYTES,
    header(argument) {
      const dive = byIndex.get(u16le(argument, 0));
      return dive?.subarray(0, headerSize(dive)) ?? NO_BYTES;
    },
    profile(argument) {
      const dive = byIndex.get(u16le(argument, 0));
      const rest = dive?.subarray(headerSize(dive) + u32le(argument, 2)) ?? NO_BYTES;
      return bytes(rest.subarray(0, PIECE_SIZE), erasedMemory(PIECE_SIZE)).subarray(0, PIECE_SIZE);
    },
  };
  const known = Object.keys(replies) as (keyof Replies)[];

  const device = scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const packet = yield NEXT_PACKET;
        const name = known.find((each) => startsWith(packet, COMMAND[each]));
        if (!name || !endsInChecksum(CHECKSUM, packet)) return;
        answer(packetOf(answerTo(COMMAND[name]), replies[name]!(packet.subarray(PREFIX_SIZE, -CHECKSUM.size))));
      },
  );
  return { ...device, kind: 'ble', advertisedName: MODELS.find((row) => row.product === product)?.advertisedName };
}

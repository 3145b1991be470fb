import {
  bytes, DEFAULT_SERIAL, endsInChecksum, erasedMemory, littleEndian, nextByte, overPackets, plainPackets, sameBytes,
  scripted, u16le, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { serveBootloader } from './bootloader-emulator.js';
import { ZONES } from './clock.js';
import { recordsOf } from './generations.js';
import { generationOf } from './models.js';
import { ACK, BAUD_RATE, BOOTLOADER_KEY, CRC, frame, NAK, REASON, START } from './protocol.js';

export interface IdiveOptions extends EmulatorOptions {
  /** The places in `dives` of those that it cannot read. */
  deleted?: readonly number[];
  /** It is busy at every command whose count is a multiple of this. */
  busyEvery?: number;
  /** Its firmware has no travel zone, or one that must be set along with the clock. */
  travelZone?: 'absent' | 'required';
  /** What its bootloader calls itself. */
  bootloader?: string;
  /** A failed update has left it there. */
  isInBootloader?: boolean;
}

/** The emulator's own limit. That of a device depends on the length of its dives. */
const CAPACITY = 100;
const DEFAULT_FIRMWARE = { apos: 40_126_016, earlier: 1_020_300 };

/** The data of an answer, or why there is none. */
type Reply = Uint8Array | keyof typeof REASON;

export function emulateIdive({ number }: Model, options: IdiveOptions = {}): Emulator {
  const generation = generationOf(number);
  const { commands, identitySize, headerSize, runsApos } = generation;
  const { serial = DEFAULT_SERIAL, dives = [], deleted = [], busyEvery = Infinity, travelZone } = options;
  const firmware = options.firmware ?? DEFAULT_FIRMWARE[runsApos ? 'apos' : 'earlier'];
  const { size, perAnswer } = recordsOf(generation, firmware);
  const identity = new Uint8Array(identitySize);
  identity.set(bytes(littleEndian(number, 2), littleEndian(firmware, 4), littleEndian(serial, 4)));
  const [oldest, newest] = [Math.max(1, dives.length - CAPACITY + 1), dives.length];

  const setClock = (setting: Uint8Array): Reply => {
    const zones = setting.subarray(4);
    if (zones.length === 0 || zones.length > (travelZone === 'absent' ? 1 : 2)) return 'wrong length';
    const checked = travelZone === 'required' ? zones : zones.subarray(0, 1);
    return checked.every((zone) => zone < ZONES.length) ? bytes() : 'wrong value';
  };

  const device = scripted(BAUD_RATE, (answer) => {
    let selected: Uint8Array | undefined;
    let count = 0;
    let { isInBootloader } = options;

    const header = (wanted: number): Reply => {
      selected = undefined;
      if (wanted < oldest || wanted > newest) return 'wrong value';
      if (deleted.includes(newest - wanted)) return 'unreadable';
      selected = dives[newest - wanted]!;
      return selected.subarray(0, headerSize);
    };
    const records = (first: number): Reply => {
      const offset = headerSize + (first - 1) * size;
      if (!selected || first < 1 || offset >= selected.length) return 'wrong value';
      const data = erasedMemory(size * perAnswer);
      data.set(selected.subarray(offset, offset + data.length));
      return data;
    };
    const replyTo = (code: number, argument: Uint8Array): Reply => {
      if (++count % busyEvery === 0) return 'busy';
      switch (code) {
        case commands.identity:
          return identity;
        case commands.range:
          return newest > 0 ? bytes(littleEndian(oldest, 2), littleEndian(newest, 2)) : 'no dives';
        case commands.header:
          return argument.length === 2 ? header(u16le(argument, 0)) : 'wrong length';
        case commands.records:
          return argument.length === 2 ? records(u16le(argument, 0)) : 'wrong length';
        case commands.setClock:
          return setClock(argument);
        case commands.bootloader:
          isInBootloader = sameBytes(argument, BOOTLOADER_KEY);
          return isInBootloader ? bytes() : 'wrong value';
        default:
          return 'unknown command';
      }
    };

    return function* () {
      if (isInBootloader) return yield* serveBootloader(answer, options.bootloader ?? 'dsh01');
      if ((yield* nextByte()) !== START) return;
      const length = yield* nextByte();
      const rest = yield length + CRC.size;
      if (length === 0 || !endsInChecksum(CRC, bytes(START, length, rest))) return;
      const code = rest[0]!;
      const reply = replyTo(code, rest.subarray(1, length));
      answer(frame(typeof reply === 'string' ? bytes(code, REASON[reply], NAK) : bytes(code, reply, ACK)));
    };
  });
  const link = { kind: 'ble', advertisedName: `RATIO-${serial}` } as const;
  return options.transport === 'ble' ? overPackets(device, link, plainPackets(244)) : device;
}

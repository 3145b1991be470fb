import { bigEndian, fromAscii, littleEndian } from '../../../streams/bytes.js';
import { sum8, withChecksum } from '../../../streams/checksums.js';
import { nextByte, overPackets, scripted, type Emulator, type PacketCodec } from '../../../streams/emulator.js';
import { toBcd, u16be } from '../../../streams/fields.js';
import { ringAddress, ringSize } from '../../../streams/ring.js';
import { DEFAULT_SERIAL, erasedMemory, ringStart, writeToRing, type EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { HIGH_PAGE_SIZE, ID_PAGE, PAGE_SIZE, POINTER_PAGE, profileOf, type MemoryMap } from '../memory-map.js';
import { nameOf } from '../names.js';
import { FROM, HEADER, HEADER_SIZE, packetsOf } from './ble.js';
import { modelNumbered } from './models.js';
import { ACK, checksumOf, HANDSHAKE, NAK, QUIT, READ, READ_HIGH, VERSION } from './protocol.js';
import { firmwareAt, recognise } from './version.js';

export interface Atom2Options extends EmulatorOptions {
  /** Its 16 letters, for playing a model that is not known. */
  version?: string;
  /** The places in `dives` of those whose logbook entry has been erased. */
  deleted?: readonly number[];
  refusesHandshake?: boolean;
}

/** `4A`, which is newer than every firmware that matters. */
const DEFAULT_FIRMWARE = 0x3441;

/** Each profile goes where its own entry points, so `ringOffset` moves only the logbook. */
function imageOf(number: number, layout: MemoryMap, options: Atom2Options): Uint8Array {
  const { logbook, entrySize } = layout;
  const { dives = [], deleted = [], serial = DEFAULT_SERIAL } = options;
  const image = erasedMemory(layout.size);
  const serialDigits = [10_000, 100, 1].map((unit) => toBcd(Math.floor(serial / unit) % 100));
  image.set([...bigEndian(number, 2), ...serialDigits], ID_PAGE + 8);
  if (ringSize(logbook) === 0) return image;

  let head = ringStart(logbook, options, entrySize);
  for (const [place, dive] of [...dives.entries()].reverse()) {
    const entry = dive.subarray(0, entrySize);
    writeToRing(
      image,
      layout.profiles,
      ringAddress(layout.profiles, profileOf(layout, entry).begin),
      dive.subarray(entrySize),
    );
    head = writeToRing(image, logbook, head, deleted.includes(place) ? erasedMemory(entrySize) : entry);
  }
  // An empty logbook still counts one entry, which is blank.
  const oldest = ringAddress(logbook, head - Math.min(Math.max(1, dives.length) * entrySize, ringSize(logbook)));
  const newest = layout.pointsPastNewest ? head : ringAddress(logbook, head - entrySize);
  image.set([...littleEndian(oldest, 2), ...littleEndian(newest, 2)], POINTER_PAGE + 4);
  return image;
}

function bleCodec(): PacketCodec {
  let sequence = 0;
  return {
    unwrap(packet) {
      sequence = HEADER.sequence(packet);
      return packet.subarray(HEADER_SIZE);
    },
    wrap: (answer) => packetsOf(answer, FROM.device, sequence),
  };
}

export function emulateAtom2({ number }: Model, options: Atom2Options = {}): Emulator {
  const model = modelNumbered(number)!;
  const version = fromAscii(options.version ?? model.version.replaceAll('?', '0'));
  if (!options.version) version.set(bigEndian(options.firmware ?? DEFAULT_FIRMWARE, 2), firmwareAt(model));
  const device = recognise(version);
  const { pagesPerRead, highMemory } = device.memory;
  const image = options.memory ?? imageOf(number, device.memory, options);

  const advertisedName = nameOf(number, options.serial ?? DEFAULT_SERIAL);

  const emulator = scripted(model.baudRate, (answer) => {
    const read = (address: number): void => {
      const data = image.subarray(address, address + pagesPerRead * PAGE_SIZE);
      if (data.length < pagesPerRead * PAGE_SIZE) answer(NAK);
      else answer(ACK, withChecksum(checksumOf(device), data));
    };
    return function* () {
      const code = yield* nextByte();
      if (code === VERSION) answer(ACK, withChecksum(sum8, version));
      else if (code === READ[pagesPerRead]) read(u16be(yield 2, 0) * PAGE_SIZE);
      else if (code === READ_HIGH && highMemory) read(highMemory + u16be(yield 2, 0) * HIGH_PAGE_SIZE);
      else if (code === HANDSHAKE) {
        const digits = (yield 9).subarray(0, 6).join('');
        answer(advertisedName.endsWith(digits) && !options.refusesHandshake ? ACK : NAK);
      } else if (code === QUIT[0]) {
        yield QUIT.length - 1;
        answer(NAK);
      } else if (code !== 0) answer(NAK);
    };
  });
  return options.transport === 'ble' ? overPackets(emulator, { kind: 'ble', advertisedName }, bleCodec) : emulator;
}

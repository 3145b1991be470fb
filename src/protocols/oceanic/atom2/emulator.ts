import {
  bytes, DEFAULT_SERIAL, endsInChecksum, formatError, isFilled, NEXT_PACKET, nextByte, overPackets, scripted, slices,
  sum8, u16be, withChecksum, type Emulator, type Model, type PacketCodec
} from '../../../driver/index.js';
import { ACK, NAK } from '../common/cable.js';
import { imageOf, versionOf, type OceanicOptions } from '../common/emulated-memory.js';
import { HIGH_PAGE_SIZE, PAGE_SIZE, profileOf, type MemoryMap } from '../common/memory-map.js';
import { nameOf } from '../common/names.js';
import { FROM, HEADER, HEADER_SIZE, packetsOf } from './ble.js';
import { modelNumbered } from './models.js';
import { checksumOf, HANDSHAKE, KEEP_ALIVE, QUIT, READ, READ_HIGH, VERSION, WRITE } from './protocol.js';
import { recognise } from './version.js';

export interface Atom2Options extends OceanicOptions {
  refusesHandshake?: boolean;
}

/** Where the firmware decides the end of the profiles' ring, a guess would garble the dive that lies across it. */
function requireFirmwareIfItMatters(dump: Uint8Array, layout: MemoryMap): void {
  const { logbook, profiles, entrySize } = layout;
  const reachesEnd = [...slices(dump.subarray(logbook.begin, logbook.end), entrySize)]
    .filter((entry) => !isFilled(entry, 0xff))
    .map((entry) => profileOf(layout, entry))
    .some(({ begin, end }) => end <= begin || end > profiles.end);
  if (!reachesEnd) return;
  throw formatError(
    'This dump cannot be read without the firmware version, which decides where its profiles wrap',
    'Give the context of the dump with it.',
  );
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

export function emulateAtom2(chosen: Model, options: Atom2Options = {}): Emulator {
  const { number } = chosen;
  const model = modelNumbered(number)!;
  const version = versionOf(model, options);
  const device = recognise(version);
  const { pagesPerRead, highMemory } = device.memory;
  const image = imageOf(chosen, device.memory, options);
  if (options.memory && model.older && !(options.firmware ?? options.version ?? options.vendorData?.[0]))
    requireFirmwareIfItMatters(image, device.memory);
  const advertisedName = nameOf(number, options.serial ?? DEFAULT_SERIAL);

  const emulator = scripted(model.baudRate, (answer) => {
    const read = (address: number): void => {
      const data = image.subarray(address, address + pagesPerRead * PAGE_SIZE);
      if (data.length < pagesPerRead * PAGE_SIZE) answer(NAK);
      else answer(ACK, withChecksum(checksumOf(device), data));
    };
    const write = (address: number, page: Uint8Array): void => {
      if (address >= image.length || !endsInChecksum(sum8, page)) return answer(NAK);
      image.set(page.subarray(0, PAGE_SIZE), address);
      answer(ACK);
    };
    return function* () {
      const code = yield* nextByte();
      if (code === VERSION) answer(ACK, withChecksum(sum8, version));
      else if (code === READ[pagesPerRead]) read(u16be(yield 2, 0) * PAGE_SIZE);
      else if (code === READ_HIGH && highMemory) read(highMemory + u16be(yield 2, 0) * HIGH_PAGE_SIZE);
      else if (code === WRITE && model.writesAtOnce && options.transport === 'ble') {
        const opening = yield NEXT_PACKET;
        if (opening.length <= 2) return answer(NAK);
        const command = bytes(opening, yield 2 + PAGE_SIZE + sum8.size - opening.length);
        write(u16be(command, 0) * PAGE_SIZE, command.subarray(2));
      } else if (code === WRITE) {
        const address = u16be(yield 2, 0) * PAGE_SIZE;
        if (address >= image.length) return answer(NAK);
        answer(ACK);
        write(address, yield PAGE_SIZE + sum8.size);
      } else if (code === KEEP_ALIVE[0]) {
        yield KEEP_ALIVE.length - 1;
        answer(ACK);
      } else if (code === HANDSHAKE) {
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

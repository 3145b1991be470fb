import {
  bytes, DEFAULT_SERIAL, fromAscii, littleEndian, NEXT_PACKET, overPackets, plainPackets, scripted, sum16le, u8,
  withChecksum, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { memorySizeOf } from './models.js';
import { LOGBOOKS, NO_MORE_DIVES, VERSION_REQUEST } from './protocol.js';

export interface CobaltOptions extends EmulatorOptions {
  /** The most bytes in one bulk transfer. The default is 8,192. */
  transferSize?: number;
  /** The dives made in its simulator, newest first. */
  simulatedDives?: readonly Uint8Array[];
}

/** About one full transfer a second. */
const SPEED = 100_000;

export function emulateCobalt({ number }: Model, options: CobaltOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = 0x0001_0011, transferSize = 8192, simulatedDives = [] } = options;
  const version = bytes(
    fromAscii(String(serial).padStart(8, '0')),
    littleEndian(firmware >>> 16, 2),
    littleEndian(firmware, 2),
    littleEndian(number, 2),
  );
  let room = memorySizeOf(number);
  const dives = (options.dives ?? []).filter((dive) => (room -= dive.length) >= 0);

  const device = scripted(SPEED, (answer) => {
    let place = 0;
    return function* () {
      const request = u8(yield NEXT_PACKET, 1);
      if (request === VERSION_REQUEST) return answer(withChecksum(sum16le, version));
      const logbook = Object.values(LOGBOOKS).find(({ newest, next }) => request === newest || request === next);
      if (!logbook) return;
      if (request === logbook.newest) place = 0;
      const dive = (logbook === LOGBOOKS.real ? dives : simulatedDives)[place++];
      answer(dive ? withChecksum(sum16le, dive) : NO_MORE_DIVES);
    };
  });
  return overPackets(device, { kind: 'usb' }, plainPackets(transferSize));
}

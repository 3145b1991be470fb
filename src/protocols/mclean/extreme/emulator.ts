import {
  bytes, DEFAULT_SERIAL, littleEndian, overPackets, plainPackets, scripted, slices, u16le, type Emulator,
  type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { frameOf, nextCommand } from '../../tecdiving/divecomputereu/frames.js';
import { CONFIGURATION_SIZE, DIVE_COUNT_AT, HEADER_SIZE, SERIAL_RADIX } from './layout.js';
import { BAUD_RATE, COMMAND } from './protocol.js';

export interface ExtremeOptions extends EmulatorOptions {
  /** How many bytes of samples go in a frame. */
  profileFrameSize?: number;
}

/** The emulator's own limit. That of the device is not known. */
const CAPACITY = 300;

/** Bytes whose hash is `serial`. */
const spelled = (serial: number): number[] =>
  Array.from(serial.toString(SERIAL_RADIX), (digit) => parseInt(digit, SERIAL_RADIX));

export function emulateExtreme({ name }: Model, options: ExtremeOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = 0x0104, profileFrameSize = 1000 } = options;
  const dives = (options.dives ?? []).slice(0, CAPACITY).reverse();
  const configuration = new Uint8Array(CONFIGURATION_SIZE);
  configuration.set(littleEndian(dives.length, 2), DIVE_COUNT_AT);

  const answersTo = (code: number, argument: Uint8Array): Uint8Array[] => {
    if (code === COMMAND.firmware) return [bytes(littleEndian(firmware, 4))];
    if (code === COMMAND.serial) return [bytes(spelled(serial))];
    if (code === COMMAND.configuration) return [configuration];
    const dive = code === COMMAND.dive && argument.length === 2 && dives[u16le(argument, 0)];
    return dive ? [dive.subarray(0, HEADER_SIZE), ...slices(dive.subarray(HEADER_SIZE), profileFrameSize)] : [];
  };

  const device = scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const command = yield* nextCommand();
        if (!command) return;
        for (const data of answersTo(command.code, command.argument)) answer(frameOf(command.code, data));
      },
  );
  const link = { kind: 'ble', advertisedName: name } as const;
  return options.transport === 'ble' ? overPackets(device, link, plainPackets(244)) : device;
}

import {
  bigEndian, bytes, DEFAULT_SERIAL, erasedMemory, formatError, joinBytes, littleEndian, nextByte, scripted, startsWith,
  u24be, u8, type Answer, type Command, type Emulator, type EmulatorOptions, type MemoryBlock, type Model
} from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { BAUD_RATE } from '../common/prompt.js';
import { BOOT } from './boot-loader.js';
import { sumsToZero } from './firmware-file.js';
import { BANK_SIZE, DUMP, END_OF_LOGBOOK, PREAMBLE, profilesSize } from './memory.js';
import { MODELS } from './models.js';
import { BANKS, COMMAND, FIRST_WRITABLE, HASH_SIZE } from './protocol.js';
import { SCREEN } from './screen.js';

export interface OstcOptions extends EmulatorOptions {
  /** What its display shows, as the runs that it sends. The default is black. */
  screenRuns?: Uint8Array;
  /** It has just been reset, so its boot loader listens, at the slow rate. */
  isJustReset?: boolean;
  /** Is given each block that the boot loader writes. */
  onFirmwareBlock?: (block: MemoryBlock) => void;
}

const MILLIVOLTS = 3900;
const LONGEST_BLACK_RUN = 128;

function dumpOf({ number }: Model, options: OstcOptions): Uint8Array {
  // The serial number tells the model, and the default is one of the last model's.
  const { serial = MODELS[number + 1] ? MODELS[number]!.firstSerial + 1 : DEFAULT_SERIAL, dives = [] } = options;
  const { firmware = firmwareVersion(2, 70) } = options;
  const size = profilesSize(firmware);
  const profiles = joinBytes([erasedMemory(size), ...[...dives].reverse(), [END_OF_LOGBOOK]]).subarray(-size);
  const bank = bytes(
    littleEndian(serial, 2),
    littleEndian(dives.length, 2),
    new Uint8Array(BANK_SIZE - FIRST_WRITABLE),
  );
  return bytes(PREAMBLE, bank, littleEndian(MILLIVOLTS, 2), bigEndian(firmware, 2), profiles);
}

function checked(dump: Uint8Array): Uint8Array {
  if (dump.length < DUMP.profilesAt || !startsWith(dump, PREAMBLE))
    throw formatError(`These ${dump.length} bytes do not begin as the dump of an OSTC does`);
  const size = DUMP.profilesAt + profilesSize(DUMP.firmware(dump));
  if (dump.length !== size) throw formatError(`The dump has ${dump.length} bytes, but one of its firmware has ${size}`);
  return bytes(dump);
}

function* takeBlock(first: number, answer: Answer, { onFirmwareBlock }: OstcOptions): Command {
  const start = bytes(first, yield 3);
  const rest = yield u8(start, 3) + 1;
  if (!sumsToZero(bytes(start, rest))) return answer(BOOT.nak);
  onFirmwareBlock?.({ address: u24be(start, 0), data: rest.subarray(0, -1) });
  answer(BOOT.ack);
}

export function emulateOstc(model: Model, options: OstcOptions = {}): Emulator {
  const dump = options.memory ? checked(options.memory) : dumpOf(model, options);
  const banks = BANKS.map((_, bank) =>
    bank === 0 ? dump.subarray(PREAMBLE.length, DUMP.voltageAt) : new Uint8Array(BANK_SIZE).fill(bank),
  );
  const hash = Uint8Array.from({ length: HASH_SIZE }, (_, index) => DUMP.firmware(dump) * (index + 1));
  hash.set(bigEndian(DUMP.firmware(dump), 2));
  const { isJustReset = false } = options;
  const {
    screenRuns = new Uint8Array((SCREEN.width * SCREEN.height) / LONGEST_BLACK_RUN).fill(LONGEST_BLACK_RUN - 1),
  } = options;

  function* serve(code: number, answer: Answer): Command {
    const bank = banks[BANKS.findIndex(({ read, write }) => code === read || code === write)];
    if (code === COMMAND.dump) answer(dump);
    else if (code === COMMAND.hash) answer(hash);
    else if (code === COMMAND.clearTissues) answer(code);
    else if (code === COMMAND.screenshot) answer(code, screenRuns);
    else if (code === COMMAND.setClock) {
      answer(code);
      yield 6;
    } else if (BANKS.some(({ read }) => code === read)) answer(bank!);
    else if (bank) {
      answer(code);
      for (let at = FIRST_WRITABLE; at < BANK_SIZE; at++) answer((bank[at] = yield* nextByte()));
    }
  }

  return scripted(isJustReset ? BOOT.baudRateAfterReset : BAUD_RATE, (answer) => {
    let state: 'running' | 'booting' | 'loading' = isJustReset ? 'booting' : 'running';
    return function* () {
      const code = yield* nextByte();
      if (state === 'loading') yield* takeBlock(code, answer, options);
      else if (code !== BOOT.knock) yield* serve(code, answer);
      else if (state === 'running') state = 'booting';
      else {
        state = 'loading';
        answer(BOOT.processor, BOOT.ack);
      }
    };
  });
}

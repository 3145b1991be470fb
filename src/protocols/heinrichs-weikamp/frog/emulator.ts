import {
  bigEndian, DEFAULT_SERIAL, erasedMemory, fromAscii, littleEndian, nextByte, scripted, type Emulator,
  type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { BAUD_RATE, COMMON_COMMAND as COMMAND, DOWNLOAD_READY as READY } from '../common/prompt.js';
import { HEADER_SIZE, SLOTS } from '../common/slots.js';
import { TEXT_SIZE } from './protocol.js';

export interface FrogOptions extends EmulatorOptions {
  /** The places in `dives` of those whose slot has been erased. */
  deleted?: readonly number[];
}

export function emulateFrog(_: Model, options: FrogOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = firmwareVersion(1, 20), deleted = [], ringOffset = 0 } = options;
  const index = erasedMemory(SLOTS * HEADER_SIZE);
  const slots = new Map<number, Uint8Array>();
  (options.dives ?? []).slice(0, SLOTS).forEach((dive, place, { length }) => {
    if (deleted.includes(place)) return;
    const slot = (Math.floor(ringOffset * SLOTS) + length - 1 - place) % SLOTS;
    slots.set(slot, dive);
    index.set(dive.subarray(0, HEADER_SIZE), slot * HEADER_SIZE);
  });
  let customText = fromAscii('divestream'.padEnd(TEXT_SIZE.custom));

  return scripted(BAUD_RATE, (answer) => {
    let isListening = false;
    return function* () {
      const code = yield* nextByte();
      isListening ||= code === COMMAND.downloadMode;
      if (!isListening) return;
      switch (code) {
        case COMMAND.identity:
          return answer(code, littleEndian(serial, 2), bigEndian(firmware, 2), customText, READY);
        case COMMAND.fullIndex:
          return answer(index, READY);
        case COMMAND.dive:
          answer(code);
          return answer(slots.get(yield* nextByte()) ?? [], READY);
        case COMMAND.customText:
          answer(code);
          customText = yield TEXT_SIZE.custom;
          return answer(READY);
        case COMMAND.setClock:
        case COMMAND.display:
          answer(code);
          yield code === COMMAND.display ? TEXT_SIZE.display : 6;
          return answer(READY);
        case COMMAND.exit:
          isListening = false;
          return answer(code);
        default:
          return answer(READY);
      }
    };
  });
}

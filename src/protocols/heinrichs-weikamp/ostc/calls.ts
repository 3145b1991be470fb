import { concat, map, type Observable } from 'rxjs';
import {
  deviceCall, DiveStreamError, Progress, requireBetween, step, type Call, type DeviceCall, type Model,
  type OperationOptions, type Transport, type Wire
} from '../../../driver/index.js';
import { BANK_SIZE } from './memory.js';
import * as ostc from './protocol.js';
import { pictureOf, SCREEN, SCREEN_FORMATS, type ScreenFormat } from './screen.js';

export interface Screenshot {
  width: number;
  height: number;
  data: Uint8Array;
}

interface Plan<T> {
  check?: () => void;
  work: (wire: Wire, progress: Progress) => Observable<T>;
}

const call = <T>(
  model: Model,
  transport: Transport,
  options: OperationOptions,
  { check, work }: Plan<T>,
): DeviceCall<T> =>
  deviceCall(model, transport, options, {
    family: 'ostc',
    check,
    script: (wire, emit) => step(concat(ostc.openLine(wire), work(wire, Progress.bar(emit)))),
  });

const checkBank = (bank: number): void => requireBetween('The bank', bank, 0, ostc.BANKS.length - 1);

/** The 18 bytes with the MD2 hash of the firmware. */
export const readFirmwareHash: Call<Uint8Array> = (model, transport, options = {}) =>
  call(model, transport, options, { work: ostc.readHash });

/** The 256 bytes of bank 0, 1 or 2, which hold the settings. */
export const readEeprom = (
  model: Model,
  transport: Transport,
  bank: number,
  options: OperationOptions = {},
): DeviceCall<Uint8Array> =>
  call(model, transport, options, { check: () => checkBank(bank), work: (wire) => ostc.readBank(wire, bank) });

/** Takes a whole bank, and writes all but its first four bytes. **This has not been tried on hardware.** */
export const writeEeprom = (
  model: Model,
  transport: Transport,
  bank: number,
  data: Uint8Array,
  options: OperationOptions = {},
): DeviceCall<void> =>
  call<void>(model, transport, options, {
    check() {
      checkBank(bank);
      requireBetween('The size of a bank', data.length, BANK_SIZE, BANK_SIZE);
    },
    work: (wire, progress) => ostc.writeBank(wire, bank, data, progress),
  });

/**
 * Makes the device forget the gas in the diver's tissues, so that its next dive is calculated as a first one.
 * **This has not been tried on hardware.**
 */
export const clearTissues: Call<void> = (model, transport, options = {}) =>
  call<void>(model, transport, options, { work: ostc.clearTissues });

export const takeScreenshot = (
  model: Model,
  transport: Transport,
  format: ScreenFormat,
  options: OperationOptions = {},
): DeviceCall<Screenshot> =>
  call(model, transport, options, {
    check() {
      if (SCREEN_FORMATS.includes(format)) return;
      throw new DiveStreamError(
        'invalid-argument',
        `The format must be one of ${SCREEN_FORMATS.join(', ')}, not "${format}"`,
      );
    },
    work: (wire, progress) =>
      ostc.readScreen(wire, progress).pipe(map((runs) => ({ ...SCREEN, data: pictureOf(runs, format) }))),
  });

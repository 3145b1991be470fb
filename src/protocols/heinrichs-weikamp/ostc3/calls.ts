import {
  deviceCall, DiveStreamError, hexNumber, preview, protocolError, requireBetween, sameBytes, step, u16be, u8, type Call,
  type DeviceCall, type Model, type OperationOptions, type Script, type Transport
} from '../../../driver/index.js';
import { paddedText } from '../common/arguments.js';
import { display, storeText } from '../common/prompt.js';
import type { Version } from '../common/version.js';
import { connect, versionOf, type Device } from './device.js';
import { isFourthGeneration } from './models.js';
import * as ostc from './protocol.js';

/** Older firmware gives only the descriptor. */
export interface Hardware {
  descriptor: number;
  features?: number;
  model?: number;
}

const call = <T>(
  model: Model,
  transport: Transport,
  options: OperationOptions,
  work: (device: Device) => Script<T>,
  check?: () => void,
): DeviceCall<T> =>
  deviceCall(model, transport, options, {
    family: 'ostc3',
    check,
    *script(wire) {
      return yield* work(yield* connect(wire, ostc.enterDownloadMode));
    },
  });

function checkSetting(index: number, size: number, isFourth: boolean): void {
  requireBetween('The index of a setting', index, 0, 0xff);
  requireBetween(
    'The size of a setting on this model',
    size,
    isFourth ? ostc.MAX_SETTING_SIZE : 1,
    ostc.MAX_SETTING_SIZE,
  );
}

function* settingOf(device: Device, index: number, size: number): Script<Uint8Array> {
  checkSetting(index, size, device.isFourthGeneration);
  return yield* step(ostc.readSetting(device.prompt, index, size));
}

export const readVersion: Call<Version> = (model, transport, options = {}) =>
  call(model, transport, options, (device) => versionOf(device.prompt, device.isFourthGeneration));

export const readHardware: Call<Hardware> = (model, transport, options = {}) =>
  call(model, transport, options, function* ({ prompt, hasLongDescriptor }): Script<Hardware> {
    const answer = yield* step((hasLongDescriptor ? ostc.readLongHardware : ostc.readShortHardware)(prompt));
    if (!answer) throw new DiveStreamError('unsupported', 'This firmware is too old to describe its hardware');
    if (!hasLongDescriptor) return { descriptor: u8(answer, 0) };
    return { descriptor: u16be(answer, 0), features: u16be(answer, 2), model: u8(answer, 4) };
  });

/** Shows up to 16 characters on the display, while the device is connected. */
export const showText = (
  model: Model,
  transport: Transport,
  text: string,
  options: OperationOptions = {},
): DeviceCall<void> => {
  const padded = (): Uint8Array => paddedText(text, ostc.TEXT_SIZE.display);
  return call(
    model,
    transport,
    options,
    function* ({ prompt }) {
      yield* step(display(prompt, padded()));
    },
    padded,
  );
};

/** Stores up to 60 characters for the surface screen. **This has not been tried on hardware.** */
export const writeCustomText = (
  model: Model,
  transport: Transport,
  text: string,
  options: OperationOptions = {},
): DeviceCall<void> => {
  const padded = (): Uint8Array => paddedText(text, ostc.TEXT_SIZE.custom);
  return call(
    model,
    transport,
    options,
    function* ({ prompt }) {
      yield* step(storeText(prompt, padded()));
    },
    padded,
  );
};

/** `size` is the setting's own: 1 to 4 bytes, and always 4 on the OSTC 4 and 5. */
export const readSetting = (
  model: Model,
  transport: Transport,
  index: number,
  size: number,
  options: OperationOptions = {},
): DeviceCall<Uint8Array> =>
  call(
    model,
    transport,
    options,
    (device) => settingOf(device, index, size),
    () => checkSetting(index, size, isFourthGeneration(model.number)),
  );

/** Changes a setting, and reads it back. **This has not been tried on hardware.** */
export function writeSetting(
  model: Model,
  transport: Transport,
  index: number,
  value: Uint8Array,
  options: OperationOptions = {},
): DeviceCall<void> {
  function* change(device: Device): Script {
    // This proves the size. The device would take the bytes of too long a value for commands.
    yield* settingOf(device, index, value.length);
    yield* step(ostc.writeSetting(device.prompt, index, value));
    const kept = yield* settingOf(device, index, value.length);
    if (!sameBytes(kept, value))
      throw protocolError(`Setting ${hexNumber(index)} reads ${preview(kept)} after ${preview(value)} was written`);
  }
  return call(model, transport, options, change, () =>
    checkSetting(index, value.length, isFourthGeneration(model.number)),
  );
}

/** Puts every setting back to its default. **This has not been tried on hardware.** */
export const resetSettings: Call<void> = (model, transport, options = {}) =>
  call(model, transport, options, function* ({ prompt }) {
    yield* step(ostc.resetSettings(prompt));
  });

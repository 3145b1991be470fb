import type { Observable } from 'rxjs';
import { step, u16be, u16le, type DeviceInfo, type Script, type Wire } from '../../../driver/index.js';
import { openLine, readIdentity, type Prompt } from '../common/prompt.js';
import { versionIn, type Version } from '../common/version.js';
import { FOURTH_GENERATION_HARDWARE, OSTC4 } from './models.js';
import { readLongHardware, readShortHardware, TEXT_SIZE } from './protocol.js';

export interface Device {
  prompt: Prompt;
  info: DeviceInfo;
  isFourthGeneration: boolean;
  hasLongDescriptor: boolean;
}

export function* versionOf(prompt: Prompt, isFourthGeneration: boolean): Script<Version> {
  return versionIn(yield* step(readIdentity(prompt, TEXT_SIZE.custom)), isFourthGeneration ? u16le : u16be);
}

/** A device that has told its hardware, and not yet its identity. */
export type Entered = Omit<Device, 'info'> & { model: number };

export function* enter(wire: Wire, enterMode: (wire: Wire) => Observable<Prompt>): Script<Entered> {
  yield* step(openLine(wire));
  const prompt = yield* step(enterMode(wire));
  const long = yield* step(readLongHardware(prompt));
  const hardware = long ? u16be(long, 0) : (yield* step(readShortHardware(prompt)))?.[0];
  const isFourthGeneration = hardware === FOURTH_GENERATION_HARDWARE;
  // Firmware that lacks the long descriptor is older than the OSTC 5.
  const model = long?.[4] ?? (isFourthGeneration ? OSTC4 : 0);
  return { prompt, isFourthGeneration, hasLongDescriptor: long !== undefined, model };
}

export function* identified({ model, ...device }: Entered): Script<Device> {
  const { serial, firmware } = yield* versionOf(device.prompt, device.isFourthGeneration);
  return { ...device, info: { model, firmware, serial } };
}

/** Opens the line, enters a mode, and learns which device this is. */
export function* connect(wire: Wire, enterMode: (wire: Wire) => Observable<Prompt>): Script<Device> {
  return yield* identified(yield* enter(wire, enterMode));
}

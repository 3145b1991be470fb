import {
  memoryWriting, step, toAscii, type Backend, type Model, type Script, type Wire
} from '../../../driver/index.js';
import { isSpare, openLine } from '../common/cable.js';
import { readingPages, type Device } from '../common/device.js';
import { modelNumbered } from './models.js';
import { startOf } from './parser.js';
import { handshake, memoryOf, quit, readVersion, writableOf } from './protocol.js';
import { recognise } from './version.js';

export function* greet(wire: Wire, chosen: Model): Script<Device> {
  yield* step(openLine(wire, modelNumbered(chosen.number)!.baudRate));
  const version = yield* step(readVersion(wire));
  if (wire.link.kind === 'ble') yield* step(handshake(wire));
  const known = recognise(version);
  if (!known.model)
    wire.warn('unknown-device', `The version "${toAscii(version)}" is not known; going by the memory size in it`);
  return { version, firmware: known.firmware, layout: known.memory, memory: memoryOf(wire, known) };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 100, isSpare },
  hint: 'The contacts must be clean and dry, and the device in its PC mode.',

  ...readingPages(greet, startOf),

  write: memoryWriting(function* (wire, chosen) {
    const { memory, version } = yield* greet(wire, chosen);
    return { memory, writable: writableOf(wire, recognise(version)) };
  }),

  goodbye: quit,
};

import { step, toAscii, type Backend, type Script, type Wire } from '../../../driver/index.js';
import { fourPagesAtOnce } from '../common/blocks.js';
import { isSpare } from '../common/cable.js';
import { readingPages, type Device } from '../common/device.js';
import { matchVersion } from '../common/versions.js';
import { MEMORY, MODELS } from './models.js';
import { startOf } from './parser.js';
import { openCable, quit, readPages, readVersion } from './protocol.js';

export function* greet(wire: Wire): Script<Device> {
  yield* step(openCable(wire));
  const version = yield* step(readVersion(wire));
  const { model, firmware } = matchVersion(MODELS, version);
  if (!model) wire.warn('unknown-device', `The version "${toAscii(version)}" is not known; going on as for a Veo`);
  const memory = fourPagesAtOnce(wire, MEMORY.size, (first, last) => readPages(wire, first, last));
  return { version, firmware, layout: MEMORY, memory };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 200, isSpare },
  hint: 'Put the device in its PC mode by hand, shortly before you start.',
  ...readingPages(greet, startOf),
  goodbye: quit,
};

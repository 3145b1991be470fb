import {
  formatError, readFields, step, toAscii, type Backend, type Memory, type Model, type Script, type Wire
} from '../../../driver/index.js';
import { fourPagesAtOnce } from '../common/blocks.js';
import { isSpare } from '../common/cable.js';
import { readingPages, type Device } from '../common/device.js';
import { inHand, type Listing } from '../common/listing.js';
import { PAGE_SIZE, type MemoryMap } from '../common/memory-map.js';
import { matchVersion } from '../common/versions.js';
import { modelNumbered, MODELS, VT_PRO } from './models.js';
import { startOf } from './parser.js';
import { calibrate, INDEX_PAGE, INDEX_RANGE, openCable, quit, readIndex, readPages, readVersion } from './protocol.js';

function* listByIndex(wire: Wire, memory: Memory, layout: MemoryMap): Script<Listing> {
  const { first, last } = readFields(INDEX_RANGE, yield* step(memory.read(INDEX_PAGE, PAGE_SIZE)));
  if (last + 1 < first) throw formatError(`The logbook is said to run from entry ${first} back to entry ${last}`);
  return inHand(yield* step(readIndex(wire, first, last)), layout);
}

export function* greet(wire: Wire, { number }: Model): Script<Device> {
  const chosen = modelNumbered(number)!;
  yield* step(openCable(wire, chosen));
  const version = yield* step(readVersion(wire, chosen));
  yield* step(calibrate(wire));

  const { model, firmware } = chosen.version ? matchVersion(MODELS, version) : { model: chosen, firmware: 0 };
  if (!model) wire.warn('unknown-device', `The version "${toAscii(version)}" is not known; going on as for a VT Pro`);
  const { memory: layout, hasIndex } = model ?? VT_PRO;
  const memory = fourPagesAtOnce(wire, layout.size, (first, last) => readPages(wire, first, last));
  return { version, firmware, layout, memory, list: hasIndex ? () => listByIndex(wire, memory, layout) : undefined };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 200, isSpare },
  hint: 'Put the device in its PC mode by hand, shortly before you start.',
  ...readingPages(greet, startOf),
  lacks: ({ number }, capability) => capability === 'dives-in-dump' && modelNumbered(number)?.hasIndex === true,
  goodbye: quit,
};

import {
  memoryAccess, newestFirst, step, u8, type Backend, type DeviceInfo, type Memory, type Script, type Wire
} from '../../../driver/index.js';
import { memoryOn, POLICY } from '../common/hex-protocol.js';
import { deviceIn, logbookMemory } from '../common/logbook-memory.js';
import { mapAmong, MODEL_ADDRESS, type MemoryMap } from '../common/ring-layout.js';
import { diveFinder } from '../common/ring-logbook.js';
import { MODELS } from './models.js';
import { CABLE, greet } from './protocol.js';

function* open(wire: Wire): Script<{ device: DeviceInfo; map: MemoryMap; memory: Memory }> {
  const head = yield* step(greet(wire));
  const device = deviceIn(head, u8(head, MODEL_ADDRESS));
  const map = mapAmong(MODELS, device.model);
  return { device, map, memory: memoryOn(wire, CABLE, map.size) };
}

export const backend: Backend = {
  policy: POLICY,
  hint: 'The interface must sit firmly on the contacts, and the dive computer be in its PC mode.',
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    const { device, map, memory } = yield* open(wire);
    yield* job.identify(device);
    const nextDive = yield* diveFinder(job, yield* logbookMemory(job, memory), map, device.model);
    for (let entry; (entry = yield* nextDive());) yield entry;
  }),

  ...memoryAccess(function* (wire) {
    const { device, memory } = yield* open(wire);
    return { memory, describe: () => [{ type: 'devinfo', ...device }] };
  }),
};

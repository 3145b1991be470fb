import {
  memoryAccess, newestFirst, step, type Backend, type Memory, type Script, type Wire
} from '../../../driver/index.js';
import { seikoDives } from '../../cressi/common/seiko-logbook.js';
import { LAYOUT } from './models.js';
import { greet, PACKET_SIZE, readPacket } from './protocol.js';

function* open(wire: Wire): Script<Memory> {
  yield* step(greet(wire));
  return { size: LAYOUT.size, packetSize: PACKET_SIZE, read: (address, size) => readPacket(wire, address, size) };
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 300 },
  hint: 'The dive computer must sit in its interface, and be in its PC mode.',
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    const memory = yield* open(wire);
    const model = job.model.number;
    yield* job.identify({ model, firmware: 0, serial: 0 });
    yield* seikoDives(wire, job, { model, memory, layout: LAYOUT, hasChecksum: true });
  }),

  ...memoryAccess(function* (wire) {
    return { memory: yield* open(wire) };
  }),
};

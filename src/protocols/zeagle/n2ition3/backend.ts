import {
  downloading,
  memoryAccess,
  step,
  type Backend,
  type Memory,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { offerDives } from '../../cressi/edy/logbook.js';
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

  download: downloading(function* (wire, job) {
    const memory = yield* open(wire);
    yield* job.identify({ model: job.model.number, firmware: 0, serial: 0 });
    yield* offerDives(job, memory, LAYOUT);
  }),

  ...memoryAccess(function* (wire) {
    return { memory: yield* open(wire) };
  }),
};

import { map } from 'rxjs';
import {
  memoryAccess, newestFirst, step, type Backend, type Memory, type Model, type Script, type Wire
} from '../../../driver/index.js';
import { seikoDives, type SeikoDevice } from '../common/seiko-logbook.js';
import { designOf, PAGE_SIZE } from './models.js';
import { isSpare, packetSizeOf, quit, readModel, readPacket, settle, speedUp, wake } from './protocol.js';

function* greet(wire: Wire, named: Model): Script<SeikoDevice> {
  yield* step(wake(wire));
  const model = yield* step(readModel(wire, named.number));
  const design = designOf(model);
  if (!design.isSlow) yield* step(speedUp(wire));
  yield* step(settle(wire));

  const { size } = design.layout;
  const packetSize = packetSizeOf(design);
  const read: Memory['read'] = (address, count) => {
    // Only whole packets come, and none may reach past the memory.
    const from = Math.min(address, size - packetSize);
    return readPacket(wire, design, from).pipe(
      map((packet) => packet.subarray(address - from, address - from + count)),
    );
  };
  const memory = { size, packetSize, alignment: PAGE_SIZE, read };
  return { model, memory, layout: design.layout, hasChecksum: false };
}

export const backend: Backend = {
  // The quiet is twice libdivecomputer's, to let the device forget a command that broke off.
  policy: { timeout: 1000, retries: 4, quiet: 600, isSpare },
  hint: 'The dive computer must sit in its interface, and be in its PC mode.',
  dumpHoldsDives: true,
  goodbye: quit,

  download: newestFirst(function* (wire, job) {
    const device = yield* greet(wire, job.model);
    yield* job.identify({ model: device.model, firmware: 0, serial: 0 });
    yield* seikoDives(wire, job, device);
  }),

  ...memoryAccess(function* (wire, named) {
    const { model, memory } = yield* greet(wire, named);
    return {
      memory,
      // The memory does not tell the model, on which the reading of its dives depends.
      describe: () => [
        { type: 'vendor', data: Uint8Array.of(model) },
        { type: 'devinfo', model, firmware: 0, serial: 0 },
      ],
    };
  }),
};

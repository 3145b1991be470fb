import { map } from 'rxjs';
import {
  downloading,
  memoryAccess,
  step,
  u8,
  type Backend,
  type DeviceInfo,
  type Memory,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { offerDives } from './logbook.js';
import { designOf, PAGE_SIZE } from './models.js';
import { packetSizeOf, quit, readModel, readPacket, settle, speedUp, wake } from './protocol.js';

function* greet(wire: Wire): Script<{ device: DeviceInfo; memory: Memory }> {
  yield* step(wake(wire));
  const model = u8(yield* step(readModel(wire)), 0);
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
  return { device: { model, firmware: 0, serial: 0 }, memory: { size, packetSize, alignment: PAGE_SIZE, read } };
}

export const backend: Backend = {
  // The quiet is twice libdivecomputer's, to let the device forget a command that broke off.
  policy: { timeout: 1000, retries: 4, quiet: 600 },
  hint: 'The dive computer must sit in its interface, and be in its PC mode.',
  dumpHoldsDives: true,
  goodbye: quit,

  download: downloading(function* (wire, job) {
    const { device, memory } = yield* greet(wire);
    yield* job.identify(device);
    yield* offerDives(job, memory, designOf(device.model).layout);
  }),

  ...memoryAccess(function* (wire) {
    const { device, memory } = yield* greet(wire);
    return {
      memory,
      // The memory does not tell the model, on which the reading of its dives depends.
      describe: () => [
        { type: 'vendor', data: Uint8Array.of(device.model) },
        { type: 'devinfo', ...device },
      ],
    };
  }),
};

import {
  dumping, memoryAccess, newestFirst, step, u24le, u8, type Backend, type DeviceInfo
} from '../../../driver/index.js';
import { ADDRESS, MEMORY_SIZE } from './layout.js';
import { divesIn } from './logbook.js';
import { FRAMING, openLine, PACKET_SIZE, readAll, readPacket } from './protocol.js';

/** How much of the progress bar goes to the transfer. The rest is for handing over the dives. */
const TRANSFER_SHARE = 0.95;

const deviceIn = (image: Uint8Array): DeviceInfo => ({
  model: u8(image, ADDRESS.model),
  firmware: 0,
  serial: u24le(image, ADDRESS.serial),
});

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100, isSpare: (surplus) => !surplus.includes(FRAMING.open) },
  hint: 'The dive computer must lie in its interface, and show "PC".',
  dumpHoldsDives: true,

  download: newestFirst(
    function* (wire, job) {
      yield* step(openLine(wire));
      const image = yield* step(readAll(wire, job.progress.part(0, TRANSFER_SHARE)));
      yield* job.identify(deviceIn(image));
      yield divesIn(job, image);
    },
    { listsFirst: true },
  ),

  dump: dumping(function* (wire, { progress, emit }) {
    yield* step(openLine(wire));
    const data = yield* step(readAll(wire, progress.part(0, TRANSFER_SHARE)));
    emit({ type: 'devinfo', ...deviceIn(data) });
    return { data };
  }),

  read: memoryAccess(function* (wire) {
    yield* step(openLine(wire));
    return {
      memory: { size: MEMORY_SIZE, packetSize: PACKET_SIZE, wire, read: (at, size) => readPacket(wire, at, size) },
    };
  }).read,
};

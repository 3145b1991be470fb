import {
  formatError, memoryAccess, memoryWriting, newestFirst, ringSize, step, type Backend, type Memory, type Script,
  type Wire
} from '../../../driver/index.js';
import { datedEntry } from '../common/dated-header.js';
import { OVERWRITTEN } from '../common/marked-ring.js';
import { DiveCursor } from './cursor.js';
import { IDENTITIES, identityIn, layoutIn, MEMORY_SIZE, startIn } from './layouts.js';
import { openLine, PACKET_SIZE, readIdentities, readMemory, writeMemory } from './protocol.js';

function* openMemory(wire: Wire): Script<Memory> {
  yield* step(openLine(wire));
  return { size: MEMORY_SIZE, packetSize: PACKET_SIZE, read: (address, size) => readMemory(wire, address, size) };
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 600 },
  hint: 'The device must be in its PC transfer mode, with clean contacts and a good battery.',
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    yield* step(openLine(wire));
    const identities = yield* step(readIdentities(wire));
    yield* job.identify(identityIn(identities, IDENTITIES.address));

    const layout = layoutIn(identities, IDENTITIES.address);
    const capacity = ringSize(layout);
    const cursor = new DiveCursor(wire, layout);
    let [walked, repeated] = [0, 0];
    // The bar keeps some room, since the packets' own bytes are counted too.
    const showGrowth = (size: number): void => job.progress.report(walked + size, 1.1 * capacity);
    for (let place = 0; ; place++) {
      const data = yield* job.attempt(`Dive ${place + 1} from the newest`, cursor.read(place, showGrowth));
      if (!data) continue;
      if (data.length === 0) break;
      const isNew = !cursor.isRepeat(data, place);
      [walked, repeated] = isNew ? [walked + data.length, 0] : [walked, repeated + data.length];
      if (Math.max(walked, repeated) > capacity) throw formatError('The device sends more dives than its memory holds');
      if (isNew) yield datedEntry(data, layout, startIn(layout));
      else if (cursor.hasComeRound && walked + repeated > capacity) {
        return wire.warn('odd-device', 'The log has no end mark, so the device sends its dives round and round');
      }
    }
    if (cursor.hasRemains) job.skip(OVERWRITTEN);
  }),

  ...memoryAccess(function* (wire) {
    return { memory: yield* openMemory(wire), describe: (dump) => [{ type: 'devinfo', ...identityIn(dump) }] };
  }),

  write: memoryWriting(function* (wire) {
    const memory = yield* openMemory(wire);
    return { memory, writable: { ...memory, write: (address, data) => writeMemory(wire, address, data) } };
  }),
};

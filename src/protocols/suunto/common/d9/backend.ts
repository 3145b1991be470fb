// The operations of the d9 and vyper2 families.
import {
  knownPart, memoryAccess, memoryWriting, newestFirst, readFields, step, steps, type Backend, type Memory, type Model,
  type Script, type Wire, type WritableMemory
} from '../../../../driver/index.js';
import { designOf, type Design } from './designs.js';
import { walkLogbook } from './logbook.js';
import * as suunto from './protocol.js';
import { serialIn } from '../serials.js';

/** The device does not reliably answer a shorter read. */
const SHORTEST_READ = 8;

interface Device {
  channel: suunto.Channel;
  version: Uint8Array;
  /** That of the model which it says it is. */
  design: Design;
  memory: Memory & WritableMemory;
}

export function* greet(kind: suunto.Kind, wire: Wire, chosen: Model): Script<Device> {
  const channel = { wire, kind };
  yield* step(suunto.openLine(wire));
  const version = yield* step(
    suunto
      .askVersion(channel)
      .pipe(kind.untilHeard(wire, designOf(kind.designs, chosen.number)), knownPart(wire, suunto.VERSION_SIZE)),
  );
  const design = designOf(kind.designs, suunto.VERSION.model(version));
  const memory: Device['memory'] = {
    size: design.memory.size,
    packetSize: suunto.PACKET_SIZE,
    read: (address, size) => suunto.readMemory(channel, address, size),
    write: (address, data) => suunto.writeMemory(channel, address, data),
  };
  return { channel, version, design, memory };
}

export const backendOf = (kind: suunto.Kind, hint: string): Backend => ({
  // The longest answer takes 133 ms at 9600 baud.
  policy: { timeout: 3000, retries: 4, quiet: 200 },
  hint,
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    const { version, design, memory } = yield* greet(kind, wire, job.model);
    job.emit({ type: 'vendor', data: version });
    const serial = serialIn(yield* step(memory.read(design.memory.serialAt, SHORTEST_READ)), 0);
    yield* job.identify({ ...readFields(suunto.VERSION, version), serial });
    yield* walkLogbook(wire, job, memory, design);
  }),

  timesync: (wire, chosen, now) =>
    steps(function* () {
      const { channel } = yield* greet(kind, wire, chosen);
      yield* step(suunto.setClock(channel, now));
    }),

  ...memoryAccess(function* (wire, chosen) {
    const { version, memory } = yield* greet(kind, wire, chosen);
    return { memory, describe: () => [{ type: 'vendor', data: version }] };
  }),

  write: memoryWriting(function* (wire, chosen) {
    const { memory } = yield* greet(kind, wire, chosen);
    return { memory, writable: memory };
  }),
});

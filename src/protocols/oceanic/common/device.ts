import {
  field, ifSupported, memoryAccess, newestFirst, ringSize, step, u16be, type Backend, type DeviceInfo, type Model,
  type Script, type Wire
} from '../../../driver/index.js';
import { readListing, type Listing, type PagedMemory } from './listing.js';
import { divesIn, type Dating } from './logbook.js';
import { ID_PAGE, MODEL_AT, PAGE_SIZE, type MemoryMap } from './memory-map.js';
import { serialIn } from './serials.js';

/** A device that has told its version, and is ready to be read. */
export interface Device {
  version: Uint8Array;
  firmware: number;
  layout: MemoryMap;
  memory: PagedMemory;
  /** For one whose logbook is not in its memory. */
  list?: () => Script<Listing>;
}

export type Greeting = (wire: Wire, chosen: Model) => Script<Device>;

const MODEL = field(MODEL_AT, u16be);

const identityIn = (id: Uint8Array, { firmware, layout }: Device): DeviceInfo => ({
  model: MODEL(id),
  firmware,
  serial: serialIn(id, layout.serial),
});

/** The download, dump and read of the families that differ only in how they greet a device and ask for its pages. */
export const readingPages = (
  greet: Greeting,
  startOf: Dating,
): Pick<Backend, 'download' | 'dump' | 'read' | 'dumpHoldsDives'> => ({
  download: newestFirst(
    function* (wire, job) {
      const device = yield* greet(wire, job.model);
      const { memory, layout, list = () => readListing(memory, layout) } = device;
      if (ringSize(layout.profiles) === 0) return job.skip('This model keeps no dives that can be downloaded');
      const info = identityIn(yield* step(memory.read(ID_PAGE, PAGE_SIZE)), device);
      job.emit({ type: 'vendor', data: device.version });
      yield* job.identify(info);
      yield* divesIn(wire, job, { model: info.model, memory, layout, listing: yield* list(), startOf });
    },
    { listsFirst: true },
  ),

  ...memoryAccess(function* (wire, chosen) {
    const device = yield* greet(wire, chosen);
    const { memory } = device;
    return {
      memory: { ...memory, packetSize: memory.pageSize ?? memory.packetSize },
      // The page comes again with the dump, and the logs of libdivecomputer 0.6 lack this reading of it.
      *introduce() {
        yield* step(memory.read(ID_PAGE, PAGE_SIZE).pipe(ifSupported()));
      },
      describe: (dump) => [
        { type: 'vendor', data: device.version },
        { type: 'devinfo', ...identityIn(dump.subarray(ID_PAGE), device) },
      ],
    };
  }),

  dumpHoldsDives: true,
});

import {
  downloading,
  field,
  ifSupported,
  memoryAccess,
  ringSize,
  step,
  u16be,
  type Backend,
  type DeviceEvent,
  type DeviceInfo,
  type Memory,
  type Model,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { readListing, type Listing } from './listing.js';
import { offerListing } from './logbook.js';
import { ID_PAGE, MODEL_AT, PAGE_SIZE, type MemoryMap } from './memory-map.js';
import { serialIn } from './serials.js';

/** A device that has told its version, and is ready to be read. */
export interface Device {
  version: Uint8Array;
  firmware: number;
  layout: MemoryMap;
  memory: Memory;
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

function* identity(device: Device, emit: (event: DeviceEvent) => void): Script<DeviceInfo> {
  const id = yield* step(device.memory.read(ID_PAGE, PAGE_SIZE));
  emit({ type: 'vendor', data: device.version });
  return identityIn(id, device);
}

/** The download, dump and read of the families that differ only in how they greet a device and ask for its pages. */
export const readingPages = (greet: Greeting): Pick<Backend, 'download' | 'dump' | 'read' | 'dumpHoldsDives'> => ({
  download: downloading(function* (wire, job) {
    const device = yield* greet(wire, job.model);
    const { memory, layout, list = () => readListing(memory, layout) } = device;
    if (ringSize(layout.profiles) === 0) return job.skip('This model keeps no dives that can be downloaded');
    yield* job.identify(yield* identity(device, job.emit));
    yield* offerListing(job, memory, layout, yield* list());
  }),

  ...memoryAccess(function* (wire, chosen) {
    const device = yield* greet(wire, chosen);
    return {
      memory: device.memory,
      // The page comes again with the dump, and the logs of libdivecomputer 0.6 lack this reading of it.
      *introduce() {
        yield* step(device.memory.read(ID_PAGE, PAGE_SIZE).pipe(ifSupported()));
      },
      describe: (dump) => [
        { type: 'vendor', data: device.version },
        { type: 'devinfo', ...identityIn(dump.subarray(ID_PAGE), device) },
      ],
    };
  }),

  dumpHoldsDives: true,
});

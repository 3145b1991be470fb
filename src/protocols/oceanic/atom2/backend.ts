import { toAscii } from '../../../streams/bytes.js';
import type { DeviceEvent, DeviceInfo } from '../../../streams/events.js';
import { bcd24be, field, readFields, u16be } from '../../../streams/fields.js';
import type { Memory } from '../../../streams/memory.js';
import { ringSize } from '../../../streams/ring.js';
import { step, type Script } from '../../../streams/steps.js';
import type { Wire } from '../../../streams/wire.js';
import type { Backend, Model } from '../../family.js';
import { downloading } from '../../job.js';
import { memoryAccess } from '../../memory-access.js';
import { offerLogbook } from '../logbook.js';
import { ID_PAGE, PAGE_SIZE, type MemoryMap } from '../memory-map.js';
import { modelNumbered } from './models.js';
import { handshake, memoryOn, openLine, quit, readVersion } from './protocol.js';
import { recognise } from './version.js';

const ID = { model: field(8, u16be), serial: field(10, bcd24be) };

interface Device {
  version: Uint8Array;
  firmware: number;
  layout: MemoryMap;
  memory: Memory;
}

function* greet(wire: Wire, chosen: Model): Script<Device> {
  yield* step(openLine(wire, modelNumbered(chosen.number)!.baudRate));
  const version = yield* step(readVersion(wire));
  if (wire.link.kind === 'ble') yield* step(handshake(wire));
  const known = recognise(version);
  if (!known.model)
    wire.warn('unknown-device', `The version "${toAscii(version)}" is not known; going by the memory size in it`);
  return { version, firmware: known.firmware, layout: known.memory, memory: memoryOn(wire, known) };
}

function* identity({ version, firmware, memory }: Device, emit: (event: DeviceEvent) => void): Script<DeviceInfo> {
  const { model, serial } = readFields(ID, yield* step(memory.read(ID_PAGE, PAGE_SIZE)));
  emit({ type: 'vendor', data: version });
  return { model, firmware, serial };
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100 },
  hint: 'The contacts must be clean and dry, and the device in its PC mode.',

  download: downloading(function* (wire, job) {
    const device = yield* greet(wire, job.model);
    if (ringSize(device.layout.logbook) === 0) return job.skip('This model keeps no dives that can be downloaded');
    yield* job.identify(yield* identity(device, job.emit));
    yield* offerLogbook(job, device.memory, device.layout);
  }),

  ...memoryAccess(function* (wire, chosen) {
    const device = yield* greet(wire, chosen);
    return {
      memory: device.memory,
      *introduce(emit) {
        emit({ type: 'devinfo', ...(yield* identity(device, emit)) });
      },
    };
  }),

  goodbye: quit,
};

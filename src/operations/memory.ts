import { defer, type Observable } from 'rxjs';
import { backendFor, type Model } from '../driver/family.js';
import { operate, type OperationOptions } from '../driver/operate.js';
import type { DeviceEvent, MemoryEvent } from '../streams/events.js';
import type { Transport } from '../streams/wire/link.js';
import type { MemoryBlock, MemoryRange } from '../streams/memory/memory.js';

/** Reads a device's whole memory. The last event holds it. */
export const dump = (
  model: Model,
  transport: Transport,
  options: OperationOptions = {},
): Observable<DeviceEvent | MemoryEvent> =>
  defer(() => {
    const dumpOn = backendFor(model, 'dump');
    return operate('dump', model, transport, options, (wire) => dumpOn(wire, model));
  });

/** Reads a part of a device's memory. The last event holds it. */
export const readMemory = (
  model: Model,
  transport: Transport,
  range: MemoryRange,
  options: OperationOptions = {},
): Observable<DeviceEvent | MemoryEvent> =>
  defer(() => {
    const read = backendFor(model, 'read');
    return operate('read', model, transport, options, (wire) => read(wire, model, range));
  });

export interface WriteMemoryOptions extends OperationOptions {
  /** Whether what was written is read again and compared. The default is true. */
  readBack?: boolean;
}

/** Writes into a device's memory. **This can ruin the device, and has not been tried on hardware.** */
export const writeMemory = (
  model: Model,
  transport: Transport,
  block: MemoryBlock,
  options: WriteMemoryOptions = {},
): Observable<DeviceEvent> =>
  defer(() => {
    const write = backendFor(model, 'write');
    return operate('write', model, transport, options, (wire) => write(wire, model, block, options.readBack ?? true));
  });

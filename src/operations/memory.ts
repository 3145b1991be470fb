import { throwError, type Observable } from 'rxjs';
import type { Model } from '../protocols/family.js';
import { DiveStreamError } from '../streams/errors.js';
import type { DeviceEvent, MemoryEvent } from '../streams/events.js';
import type { Transport } from '../streams/link.js';
import type { MemoryRange } from '../streams/memory.js';
import { operate, type OperationOptions } from './operate.js';

const unsupported = (model: Model): Observable<never> =>
  throwError(
    () =>
      new DiveStreamError('unsupported', `The ${model.name} does not let its memory be read`, {
        hint: 'Download its dives instead.',
      }),
  );

/** Reads a device's whole memory. The last event holds it. */
export function dump(
  model: Model,
  transport: Transport,
  options: OperationOptions = {},
): Observable<DeviceEvent | MemoryEvent> {
  const { dump: dumpOn } = model.driver.backend;
  return dumpOn ? operate('dump', model, transport, options, (wire) => dumpOn(wire, model)) : unsupported(model);
}

/** Reads a part of a device's memory. The last event holds it. */
export function readMemory(
  model: Model,
  transport: Transport,
  range: MemoryRange,
  options: OperationOptions = {},
): Observable<DeviceEvent | MemoryEvent> {
  const { read } = model.driver.backend;
  return read ? operate('read', model, transport, options, (wire) => read(wire, model, range)) : unsupported(model);
}

import type { Observable } from 'rxjs';
import type { DeviceEvent, MemoryEvent } from '../streams/events.js';
import {
  readBack,
  readRange,
  writeRange,
  type Memory,
  type MemoryRange,
  type WritableMemory,
} from '../streams/memory.js';
import { Progress } from '../streams/progress.js';
import { step, steps, type Script } from '../streams/steps.js';
import type { Wire } from '../streams/wire.js';
import type { Backend, Model } from './family.js';

/** A device that has been made ready for reading its memory. */
export interface OpenMemory {
  memory: Memory;
  /** What a dump holds, where that is not the whole memory. */
  dumped?: MemoryRange;
  /** Says which device this is, where that comes before a dump. */
  introduce?: (emit: (event: DeviceEvent) => void) => Script;
  /** Says which device this is, where the dump itself tells. */
  describe?: (dump: Uint8Array) => DeviceEvent[];
}

/** A backend's `dump` and `read`, given the way to its memory. */
export function memoryAccess(open: (wire: Wire, model: Model) => Script<OpenMemory>): Pick<Backend, 'dump' | 'read'> {
  const access = (wire: Wire, model: Model, part?: MemoryRange): Observable<DeviceEvent | MemoryEvent> =>
    steps<DeviceEvent | MemoryEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      const { memory, dumped, introduce, describe } = yield* open(wire, model);
      if (!part && introduce) yield* introduce(emit);
      const range = part ?? dumped ?? { address: 0, size: memory.size };
      const data = yield* step(readRange(memory, range, progress));
      progress.finish();
      if (!part) describe?.(data).forEach(emit);
      return { type: 'memory', address: range.address, data };
    });
  return { dump: (wire, model) => access(wire, model), read: access };
}

/** A backend's `write`, given the way to its memory. */
export function memoryWriting(
  open: (wire: Wire, model: Model) => Script<{ memory: Memory; writable: WritableMemory }>,
): NonNullable<Backend['write']> {
  return (wire, model, block, readsBack) =>
    steps<DeviceEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      const { memory, writable } = yield* open(wire, model);
      yield* step(writeRange(writable, block, progress.part(0, readsBack ? 0.5 : 1)));
      if (readsBack) yield* step(readBack(memory, block, progress.rest()));
      progress.finish();
    });
}

import type { DeviceEvent, MemoryEvent } from '../streams/events.js';
import {
  readBack, readRange, writeRange, type Memory, type MemoryRange, type WritableMemory
} from '../streams/memory/memory.js';
import { Progress } from '../streams/scripts/progress.js';
import { step, steps, type Script } from '../streams/scripts/steps.js';
import type { Wire } from '../streams/wire/wire.js';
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

interface Dumping {
  model: Model;
  progress: Progress;
  emit: (event: DeviceEvent) => void;
}

/** Makes a backend's `dump` of a script that reads the memory, from address 0 unless it gives another. */
export function dumping(
  script: (wire: Wire, context: Dumping) => Script<{ address?: number; data: Uint8Array }>,
): NonNullable<Backend['dump']> {
  return (wire, model) =>
    steps<DeviceEvent | MemoryEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      const { address = 0, data } = yield* script(wire, { model, progress, emit });
      progress.finish();
      return { type: 'memory', address, data };
    });
}

/** A backend's `dump` and `read`, given the way to its memory. */
export function memoryAccess(open: (wire: Wire, model: Model) => Script<OpenMemory>): Pick<Backend, 'dump' | 'read'> {
  const access = (part?: MemoryRange): NonNullable<Backend['dump']> =>
    dumping(function* (wire, { model, progress, emit }) {
      const { memory, dumped, introduce, describe } = yield* open(wire, model);
      if (!part && introduce) yield* introduce(emit);
      const range = part ?? dumped ?? { address: 0, size: memory.size };
      const data = yield* step(readRange(memory, range, progress));
      if (!part) describe?.(data).forEach(emit);
      return { address: range.address, data };
    });
  return { dump: access(), read: (wire, model, part) => access(part)(wire, model) };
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

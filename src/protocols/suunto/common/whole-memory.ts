import type { Observable } from 'rxjs';
import {
  dumping, prepareLine, step, wholeIndex, type Backend, type DeviceInfo, type Entry, type Field, type Job,
  type Progress, type Script, type Wire
} from '../../../driver/index.js';
import { OVERWRITTEN, type RingContents } from './marked-ring.js';

export const BAUD_RATE = 1200;

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE, stopBits: 2 }, { clear: 'rts' });

/** The Solution and the Eon, which can only send all that they hold. */
interface WholeMemory {
  read: (wire: Wire, progress: Progress) => Observable<Uint8Array>;
  serial: Field;
  contents: (memory: Uint8Array) => RingContents;
  entry: (dive: Uint8Array) => Entry;
}

export function fromWholeMemory(device: WholeMemory): Pick<Backend, 'download' | 'dump' | 'dumpHoldsDives'> {
  function* transfer(wire: Wire, progress: Progress): Script<{ memory: Uint8Array; info: DeviceInfo }> {
    yield* step(openLine(wire));
    const memory = yield* step(device.read(wire, progress));
    return { memory, info: { model: 0, firmware: 0, serial: device.serial(memory) } };
  }

  function* entriesIn({ dives, remains }: RingContents, job: Job): Iterable<Entry> {
    yield* dives.map(device.entry);
    if (remains) job.skip(OVERWRITTEN);
  }

  return {
    dumpHoldsDives: true,

    download: wholeIndex(function* (wire, job) {
      const { memory, info } = yield* transfer(wire, job.progress.part(0, 0.99));
      yield* job.identify(info);
      yield entriesIn(device.contents(memory), job);
    }),

    dump: dumping(function* (wire, { progress, emit }) {
      const { memory, info } = yield* transfer(wire, progress);
      emit({ type: 'devinfo', ...info });
      return { data: memory };
    }),
  };
}

import { dumping, isFilled, joinBytes, newestFirst, step, type Backend } from '../../../driver/index.js';
import { announce, introduce } from '../common/handshake.js';
import { Log } from '../common/log.js';
import { Pages } from './pages.js';
import { MARKS } from './parser.js';
import { begin, COMMAND, MEMORY_SIZE, PAGE_SIZE } from './protocol.js';

export const backend: Backend = {
  // The quiet is the maker's advice, so that a handshake's prompt is not taken for the start of the next.
  policy: { timeout: 3000, retries: 4, quiet: 250 },
  hint: 'Seat it in the download unit, and check that its contacts are clean and dry.',
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    const handshake = yield* begin(wire, COMMAND.readMemory);
    const clock = yield* introduce(wire, job, handshake);

    const pages = new Pages(wire, COMMAND.readMemory, handshake);
    const memory = new Uint8Array(MEMORY_SIZE);
    const log = new Log(job, clock, MARKS, memory);
    for (let size = PAGE_SIZE; size <= MEMORY_SIZE; size += PAGE_SIZE) {
      const page = yield* step(pages.next());
      // The newest page is erased as soon as the one before is full, so only a later blank one ends the log.
      if (size > PAGE_SIZE && isFilled(page, 0xff)) return;
      job.progress.report(size, MEMORY_SIZE + 1);
      memory.set(page, MEMORY_SIZE - size);
      yield log.downTo(MEMORY_SIZE - size);
    }
    yield* step(pages.finish());
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    const handshake = yield* begin(wire, COMMAND.readMemory);
    announce(wire, handshake, emit);
    const pages = yield* new Pages(wire, COMMAND.readMemory, handshake).all(MEMORY_SIZE, progress);
    return { data: joinBytes(pages.reverse()) };
  }),
};

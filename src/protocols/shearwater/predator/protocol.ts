import { defer, EMPTY, type Observable } from 'rxjs';
import {
  confirmed, protocolError, resyncAndRetry, step, steps, type Progress, type Wire
} from '../../../driver/index.js';
import { beginUpload, endUpload, readBlocks, refusalsRetried, retriedBlock } from '../common/protocol.js';

export const MEMORY = { address: 0xdd000000, size: 0x20080 } as const;

/**
 * Gives the whole memory, and leaves the upload open. A block that fails is asked for again by its number. It is not
 * known that a device allows that, so if it does not help, the upload starts over.
 */
export function uploadMemory(wire: Wire, progress: Progress): Observable<Uint8Array> {
  return defer(() => {
    let mayBeOpen = false;
    return steps<Uint8Array>(function* () {
      if (mayBeOpen) yield* step(endUpload(wire));
      mayBeOpen = true;
      yield* step(beginUpload(wire, MEMORY.address, MEMORY.size));
      const memory = new Uint8Array(MEMORY.size);
      let done = 0;
      yield* readBlocks(wire, retriedBlock, (block) => {
        if (done + block.length > MEMORY.size) throw protocolError('A block runs past the end of the memory');
        memory.set(block, done);
        progress.report((done += block.length), MEMORY.size);
        return done === MEMORY.size;
      });
      return memory;
    }).pipe(refusalsRetried(), confirmed(wire), resyncAndRetry(wire, { regain: EMPTY }));
  });
}

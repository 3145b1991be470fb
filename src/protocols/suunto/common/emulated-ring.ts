import { bytes, ringStart, writeToRing, type EmulatorOptions } from '../../../driver/index.js';
import { END_OF_DIVE, END_OF_LOG, type MarkedRing } from './marked-ring.js';

/** Writes dives as the device does, and gives the address of the mark that ends the log. */
export function fillRing(memory: Uint8Array, ring: MarkedRing, options: EmulatorOptions): number {
  const firstTrailer = bytes(END_OF_DIVE, new Uint8Array(ring.trailerSize - 1));
  const head = [firstTrailer, ...[...(options.dives ?? [])].reverse()].reduce(
    (address, data) => writeToRing(memory, ring, address, data),
    ringStart(ring, options, 1),
  );
  memory[head] = END_OF_LOG;
  return head;
}

import { bcd24be, field, formatError, ringAddress, type Backend } from '../../../driver/index.js';
import { datedEntry } from '../common/dated-header.js';
import { EON_FORMAT } from '../common/eon-parser.js';
import { contentsOf, END_OF_DIVE, END_OF_LOG } from '../common/marked-ring.js';
import { fromWholeMemory } from '../common/whole-memory.js';
import { RING, SERIAL_AT } from './layout.js';
import { START } from './parser.js';
import { readMemory } from './protocol.js';

/** Nothing points to the end of the log. A tank at 260 bar looks like its mark, so one that follows a dive wins. */
function headOf(memory: Uint8Array): number {
  const marks = [...memory.keys()].filter((at) => at >= RING.begin && memory[at] === END_OF_LOG);
  const head = marks.find((at) => memory[ringAddress(RING, at - RING.trailerSize)] === END_OF_DIVE) ?? marks[0];
  if (head === undefined) throw formatError('The memory has no mark that ends the log');
  return head;
}

export const backend: Backend = {
  // The memory takes 21 s, and once asked for it cannot be stopped. A late one may be followed by that of the retry.
  policy: { timeout: 1000, retries: 4, quiet: 1000, longestDrain: 45_000 },
  hint: 'The device must sit in its interface, and be in its transfer mode.',
  ...fromWholeMemory({
    read: readMemory,
    serial: field(SERIAL_AT, bcd24be),
    contents: (memory) => contentsOf(memory, RING, headOf(memory)),
    entry: (dive) => datedEntry(dive, EON_FORMAT, START),
  }),
};

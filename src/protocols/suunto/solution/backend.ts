import {
  bcd24be, entryInHand, field, formatError, hexNumber, NO_BYTES, u8, type Backend
} from '../../../driver/index.js';
import { contentsOf, END_OF_LOG, type RingContents } from '../common/marked-ring.js';
import { fromWholeMemory } from '../common/whole-memory.js';
import { HEAD_AT, mirrored, MIRRORED_RING, SERIAL_AT } from './layout.js';
import { readMemory } from './protocol.js';

function contents(memory: Uint8Array): RingContents {
  const head = u8(memory, HEAD_AT);
  if (mirrored(head) >= MIRRORED_RING.end || memory[head] !== END_OF_LOG) {
    throw formatError(`The log is said to end at ${hexNumber(head)}, but its end mark is not there`);
  }
  return contentsOf(memory.slice().reverse(), MIRRORED_RING, mirrored(head));
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 1000 },
  hint: 'The device must sit in its interface, and be in its transfer mode.',
  ...fromWholeMemory({
    read: readMemory,
    serial: field(SERIAL_AT, bcd24be),
    contents,
    // It has no clock.
    entry: (dive) => entryInHand(dive, NO_BYTES),
  }),
};

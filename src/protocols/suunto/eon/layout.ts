import { EON_FORMAT } from '../common/eon-parser.js';
import type { MarkedRing } from '../common/marked-ring.js';

export const MEMORY_SIZE = 0x900;
export const SERIAL_AT = 0xf4;
export const RING: MarkedRing = { ...EON_FORMAT, begin: 0x100, end: MEMORY_SIZE };

import { design, SMALL_MEMORY, type Design } from '../common/d9/designs.js';
import { d9Format, helo2Format } from '../common/d9/formats.js';
import { SLOW_BAUD_RATE } from '../common/d9/protocol.js';

const SERIES = [SMALL_MEMORY, SLOW_BAUD_RATE] as const;

export const MODELS: readonly Design[] = [
  design('Vyper 2', 0x10, d9Format, ...SERIES),
  design('Cobra 2', 0x11, d9Format, ...SERIES),
  design('Vyper Air', 0x13, d9Format, ...SERIES),
  design('Cobra 3', 0x14, d9Format, ...SERIES),
  design('HelO2', 0x15, helo2Format, ...SERIES),
];

import { design, LARGE_MEMORY, SMALL_MEMORY, type Design } from '../common/d9/designs.js';
import {
  d4Format, d4iFormat, d6iFormat, d9Format, d9txFormat, dxFormat, vyperNovoFormat
} from '../common/d9/formats.js';
import { SLOW_BAUD_RATE } from '../common/d9/protocol.js';

export const FAST_BAUD_RATE = 115_200;

const FIRST_SERIES = [SMALL_MEMORY, SLOW_BAUD_RATE] as const;
const SECOND_SERIES = [LARGE_MEMORY, FAST_BAUD_RATE] as const;

export const MODELS: readonly Design[] = [
  design('D9', 0x0e, d9Format, ...FIRST_SERIES),
  design('D6', 0x0f, d9Format, ...FIRST_SERIES),
  design('D4', 0x12, d4Format, ...FIRST_SERIES),
  design('D4i', 0x19, d4iFormat, ...SECOND_SERIES),
  design('D6i', 0x1a, d6iFormat, ...SECOND_SERIES),
  design('D9tx', 0x1b, d9txFormat, ...SECOND_SERIES),
  design('DX', 0x1c, dxFormat, ...SECOND_SERIES),
  design('Vyper Novo', 0x1d, vyperNovoFormat, ...SECOND_SERIES),
  design('Zoop Novo', 0x1e, d4iFormat, ...SECOND_SERIES),
  design('Zoop Novo', 0x1f, d4iFormat, ...SECOND_SERIES),
  design('D4f', 0x20, d4iFormat, ...SECOND_SERIES),
];

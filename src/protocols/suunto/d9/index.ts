import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateD9 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../common/d9/calls.js';
export { readVersion, resetMaxDepth } from './calls.js';

/** Suunto's D series, and the Vyper Novo and Zoop Novo. */
export const d9 = defineFamily({
  name: 'd9',
  models: MODELS,
  backend,
  parser,
  emulator: emulateD9,
});

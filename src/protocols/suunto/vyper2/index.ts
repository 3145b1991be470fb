import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateVyper2 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../common/d9/calls.js';
export { readVersion, resetMaxDepth } from './calls.js';

/** Suunto's Vyper 2, Vyper Air, Cobra 2 and 3, and HelO2. */
export const vyper2 = defineFamily({
  name: 'vyper2',
  models: MODELS,
  backend,
  parser,
  emulator: emulateVyper2,
});

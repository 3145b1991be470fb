import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The DiveComputer.eu of Tecdiving. */
export const divecomputereu: Family = defineFamily({
  name: 'divecomputereu',
  models: MODELS,
  defaultNumber: 0,
  backend,
  parser,
});

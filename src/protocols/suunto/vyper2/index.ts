import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../d9-calls.js';
export { readVersion, resetMaxDepth } from './calls.js';

/** Suunto's Vyper 2, Vyper Air, Cobra 2 and 3, and HelO2. */
export const vyper2: Family = defineFamily({ name: 'vyper2', models: MODELS, defaultNumber: 0x10, backend, parser });

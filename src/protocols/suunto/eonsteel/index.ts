import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Suunto's EON Steel, EON Core and D5. */
export const eonsteel: Family = defineFamily({ name: 'eonsteel', models: MODELS, defaultNumber: 0, backend, parser });

import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Divesoft Freedom, and the Liberty rebreather. */
export const freedom: Family = defineFamily({ name: 'freedom', models: MODELS, defaultNumber: 19, backend, parser });

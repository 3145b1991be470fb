import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Deepblu Cosmiq+. */
export const cosmiq: Family = defineFamily({ name: 'cosmiq', models: MODELS, defaultNumber: 0, backend, parser });

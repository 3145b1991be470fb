import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Dive Rite NiTek Q. */
export const nitekq: Family = defineFamily({ name: 'nitekq', models: MODELS, defaultNumber: 0, backend, parser });

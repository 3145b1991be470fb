import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Oceans S1. */
export const s1: Family = defineFamily({ name: 's1', models: MODELS, defaultNumber: 0, backend, parser });

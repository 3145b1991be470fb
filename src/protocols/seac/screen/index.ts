import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Seac Action, Screen and Tablet. */
export const screen: Family = defineFamily({ name: 'screen', models: MODELS, defaultNumber: 1, backend, parser });

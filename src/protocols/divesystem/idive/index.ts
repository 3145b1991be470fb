import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The computers of DiveSystem and its brand Ratio, and two that Seac sells. */
export const idive: Family = defineFamily({ name: 'idive', models: MODELS, defaultNumber: 0x03, backend, parser });

import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Cressi Edy and Archimede, and the Tusa IQ-700, all made by Seiko. */
export const edy: Family = defineFamily({ name: 'edy', models: MODELS, defaultNumber: 8, backend, parser });

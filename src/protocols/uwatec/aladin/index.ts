import { defineFamily, type Family } from '../../family.js';
import { parser } from '../aladin-parser.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';

/** Uwatec's Aladins with wet contacts, from before the Smart. */
export const aladin: Family = defineFamily({ name: 'aladin', models: MODELS, defaultNumber: 0x3f, backend, parser });

import { parser } from '../../cressi/edy/parser.js';
import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';

/** The Zeagle N2iTiON3, made by Seiko, under its four names. */
export const n2ition3: Family = defineFamily({ name: 'n2ition3', models: MODELS, defaultNumber: 0, backend, parser });

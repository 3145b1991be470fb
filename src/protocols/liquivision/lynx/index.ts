import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Liquivision's Xen, Xeo, Lynx and Kaon. */
export const lynx: Family = defineFamily({ name: 'lynx', models: MODELS, defaultNumber: 0, backend, parser });

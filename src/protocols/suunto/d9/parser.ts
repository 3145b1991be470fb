import type { Parser } from '../../family.js';
import { parserOf } from '../d9-parser.js';
import { MODELS } from './models.js';

export const parser: Parser = parserOf(MODELS);

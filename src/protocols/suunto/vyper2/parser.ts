import type { Parser } from '../../../driver/index.js';
import { parserOf } from '../common/d9/parser.js';
import { MODELS } from './models.js';

export const parser: Parser = parserOf(MODELS);

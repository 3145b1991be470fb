import type { Parser } from '../../family.js';
import { petrelBlocks } from '../blocks.js';
import { parserFor } from '../parser.js';
import { isWatch } from './models.js';

export const parser: Parser = parserFor({ blocksOf: petrelBlocks, isWatch });

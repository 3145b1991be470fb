import type { Parser } from '../../../driver/index.js';
import { petrelBlocks } from '../common/blocks.js';
import { parserFor } from '../common/parser.js';
import { isWatch } from './models.js';

export const parser: Parser = parserFor({ blocksOf: petrelBlocks, isWatch });

import type { Parser } from '../../../driver/index.js';
import { predatorBlocks } from '../common/blocks.js';
import { parserFor } from '../common/parser.js';
import { PREDATOR } from './models.js';

/** Only with this factor do a Predator's sensors agree with the average that it logs. */
const CALIBRATION_SCALE = 2.2;

export const parser: Parser = parserFor({
  blocksOf: predatorBlocks,
  calibrationScale: (model) => (model === PREDATOR ? CALIBRATION_SCALE : 1),
});

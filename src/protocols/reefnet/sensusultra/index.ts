import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSensusUltra } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readHandshake, readSensors, readUserArea, writeParameter, writeUserArea } from './calls.js';
export type { Parameter } from './protocol.js';

/** The Reefnet Sensus Ultra. */
export const sensusultra = defineFamily({
  name: 'sensusultra',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSensusUltra,
});

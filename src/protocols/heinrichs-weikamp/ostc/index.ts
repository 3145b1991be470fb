import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateOstc } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { ScreenFormat } from './screen.js';
export { clearTissues, readEeprom, readFirmwareHash, takeScreenshot, writeEeprom, type Screenshot } from './calls.js';

/** Heinrichs Weikamp's OSTCs from before hwOS. */
export const ostc = defineFamily({
  name: 'ostc',
  models: MODELS,
  backend,
  parser,
  emulator: emulateOstc,
});

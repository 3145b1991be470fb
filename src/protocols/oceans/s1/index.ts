import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateS1 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Oceans S1. */
export const s1 = defineFamily({ name: 's1', models: MODELS, defaultNumber: 0, backend, parser, emulator: emulateS1 });

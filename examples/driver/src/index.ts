import { defineFamily } from 'divestream/driver';
import { backend } from './backend.js';
import { emulator } from './emulator.js';
import { parser } from './parser.js';

export const puffer = defineFamily({
  name: 'puffer',
  models: [{ vendor: 'Example', product: 'Puffer', number: 7, transports: ['serial'] }],
  backend,
  parser,
  emulator,
});

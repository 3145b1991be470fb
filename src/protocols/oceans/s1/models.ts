import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  // The name of a Suunto Ocean also begins with "S1", as in `S19 1DFC LE`.
  { vendor: 'Oceans', product: 'S1', number: 0, transports: ['ble'], advertises: /^S1(?!9 [0-9A-F]{4} LE$)/i },
];

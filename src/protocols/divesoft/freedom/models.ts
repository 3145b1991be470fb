import type { ModelRow } from '../../../driver/index.js';

/** Earlier hardware has no radio. Its DLF files, copied over USB, parse all the same. */
export const MODELS: readonly ModelRow[] = [
  { vendor: 'Divesoft', product: 'Freedom', number: 19, transports: ['ble'], advertises: /^Freedom/i },
  { vendor: 'Divesoft', product: 'Liberty', number: 10, transports: ['ble'], advertises: /^Liberty/i },
];

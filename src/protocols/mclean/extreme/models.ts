import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  {
    vendor: 'McLean',
    product: 'Extreme',
    number: 0,
    transports: ['serial', 'bluetooth', 'ble'],
    advertises: /^McLean Extreme$/i,
  },
];

import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  {
    vendor: 'Tecdiving',
    product: 'DiveComputer.eu',
    number: 0,
    transports: ['serial', 'bluetooth'],
    advertises: /^DiveComputer$/i,
  },
];

import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  {
    vendor: 'Heinrichs Weikamp',
    product: 'Frog',
    number: 0,
    transports: ['serial', 'bluetooth'],
    advertises: /^FROG/i,
  },
];

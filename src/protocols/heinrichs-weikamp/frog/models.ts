import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  {
    vendor: 'Heinrichs Weikamp',
    product: 'Frog',
    number: 0,
    transports: ['serial', 'bluetooth'],
    advertises: /^FROG/i,
  },
];

import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Uwatec', product: 'Memomouse', number: 0, transports: ['serial'] },
];

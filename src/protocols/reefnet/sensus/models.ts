import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Reefnet', product: 'Sensus', number: 1, transports: ['serial'] },
];

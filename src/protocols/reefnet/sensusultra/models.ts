import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Reefnet', product: 'Sensus Ultra', number: 3, transports: ['serial'] },
];

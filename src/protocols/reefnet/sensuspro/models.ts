import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Reefnet', product: 'Sensus Pro', number: 2, transports: ['serial'] },
];

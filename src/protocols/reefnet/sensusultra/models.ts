import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Reefnet', product: 'Sensus Ultra', number: 3, transports: ['serial'] },
];

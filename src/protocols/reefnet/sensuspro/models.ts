import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Reefnet', product: 'Sensus Pro', number: 2, transports: ['serial'] },
];

import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Suunto', product: 'Solution', number: 0, transports: ['serial'] },
];

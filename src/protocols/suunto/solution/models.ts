import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Suunto', product: 'Solution', number: 0, transports: ['serial'] },
];

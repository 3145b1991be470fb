import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Uwatec', product: 'Memomouse', number: 0, transports: ['serial'] },
];

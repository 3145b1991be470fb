import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Citizen', product: 'Hyper Aqualand', number: 0, transports: ['serial'] },
];

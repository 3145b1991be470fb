import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = ['Eon', 'Solution Alpha', 'Solution Nitrox'].map((product) => ({
  vendor: 'Suunto',
  product,
  number: 0,
  transports: ['serial'],
}));

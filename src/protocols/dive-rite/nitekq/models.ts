import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Dive Rite', product: 'NiTek Q', number: 0, transports: ['serial'] },
];

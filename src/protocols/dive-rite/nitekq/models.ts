import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Dive Rite', product: 'NiTek Q', number: 0, transports: ['serial'] },
];

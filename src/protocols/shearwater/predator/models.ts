import type { ModelRow } from '../../../driver/index.js';

export const PREDATOR = 2;

/** A Petrel also speaks this protocol, and then gives this number. */
export const PETREL = 3;

export const MODELS: readonly ModelRow[] = [
  {
    vendor: 'Shearwater',
    product: 'Predator',
    number: PREDATOR,
    transports: ['serial', 'bluetooth'],
    advertises: /^Predator$/i,
  },
];

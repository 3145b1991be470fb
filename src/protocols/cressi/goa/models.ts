import type { ModelRow } from '../../../driver/index.js';

/** A name is the model number, `_` and hexadecimal digits. `prefixes` has the other spellings that are in use. */
const cressi = (product: string, number: number, ...prefixes: string[]): ModelRow => ({
  vendor: 'Cressi',
  product,
  number,
  transports: ['serial', 'ble'],
  advertises: new RegExp(`^(${[number.toString(16), ...prefixes].join('|')})_[0-9a-f]*$`, 'i'),
});

export const MODELS: readonly ModelRow[] = [
  cressi('Cartesio', 1, 'CARESIO'),
  cressi('Goa', 2, 'GOA'),
  cressi('Leonardo 2.0', 3),
  cressi('Donatello', 4),
  cressi('Michelangelo', 5),
  cressi('Neon', 9),
  cressi('Nepto', 10, '10'),
  cressi('Raffaello', 6),
];

import type { ModelRow } from '../../../driver/index.js';

export const SPYDER = 0x01;

const NUMBERS = {
  Spyder: SPYDER,
  Stinger: 0x03,
  Mosquito: 0x04,
  D3: 0x05,
  Vyper: 0x0a,
  Vytec: 0x0b,
  Cobra: 0x0c,
  Gekko: 0x0d,
  Zoop: 0x16,
};

export const MODELS: readonly ModelRow[] = Object.entries(NUMBERS).map(([product, number]) => ({
  vendor: 'Suunto',
  product,
  number,
  transports: ['serial'],
}));

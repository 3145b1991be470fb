import type { ModelRow } from '../../../driver/index.js';

const row = (product: string, number: number): ModelRow => ({
  vendor: 'Uwatec',
  product,
  number,
  transports: ['serial'],
});

export const MODELS: readonly ModelRow[] = [
  row('Aladin Air Twin', 0x1c),
  row('Aladin Sport Plus', 0x3e),
  row('Aladin Pro', 0x3f),
  row('Aladin Air Z', 0x44),
  row('Aladin Air Z O2', 0xa4),
  row('Aladin Air Z Nitrox', 0xf4),
  row('Aladin Pro Ultra', 0xff),
];

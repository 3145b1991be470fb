import type { ModelRow } from '../../../driver/index.js';

interface LeonardoModel extends ModelRow {
  /** A dive is a session of freedives, with no gas and an interval of its own. */
  isForFreediving?: boolean;
  /** An owner has told what the bits above a sample's depth mean. */
  hasKnownStatus?: boolean;
}

const cressi = (product: string, number: number): ModelRow => ({
  vendor: 'Cressi',
  product,
  number,
  transports: ['serial'],
});

export const MODELS: readonly LeonardoModel[] = [
  { ...cressi('Leonardo', 1), hasKnownStatus: true },
  cressi('Giotto', 4),
  cressi('Newton', 5),
  { ...cressi('Drake', 6), isForFreediving: true },
];

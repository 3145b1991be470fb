import type { ModelRow } from '../../../driver/index.js';
import { ARCHIMEDE, EDY, IQ700, type Layout } from '../common/seiko-layout.js';

export const PAGE_SIZE = 32;

const LARGE: Layout = {
  size: 0x8000,
  dives: { begin: 0x3fe0, end: 0x7f80 },
  indexAddress: 0x7f80,
  endsAt: 0x7c,
  pointer: { size: 2, unit: PAGE_SIZE, origin: 0x3fe0 },
};

const SMALL: Layout = {
  size: 0x2000,
  dives: { begin: 0, end: 0x1f60 },
  indexAddress: 0x1f80,
  endsAt: 0x3c,
  pointer: { size: 1, unit: PAGE_SIZE, origin: 0 },
};

export interface Design {
  layout: Layout;
  /** It stays at the rate of the greeting, and sends single pages with the halves of each byte swapped. */
  isSlow?: boolean;
}

export const MODELS: readonly (ModelRow & Design)[] = [
  { vendor: 'Cressi', product: 'Archimede', number: ARCHIMEDE, transports: ['serial'], layout: SMALL, isSlow: true },
  { vendor: 'Tusa', product: 'IQ-700', number: IQ700, transports: ['serial'], layout: SMALL },
  { vendor: 'Cressi', product: 'Edy', number: EDY, transports: ['serial'], layout: LARGE },
];

export const designOf = (number: number): Design =>
  MODELS.find((model) => model.number === number) ?? { layout: LARGE };

import type { ModelRow } from '../../../driver/index.js';
import type { Layout } from '../../cressi/common/seiko-layout.js';

export const LAYOUT: Layout = {
  size: 0x8000,
  dives: { begin: 0x3fa0, end: 0x7ec0 },
  indexAddress: 0x7ec0,
  endsAt: 0x7c,
  pointer: { size: 2, unit: 1, origin: 0 },
};

const soldAs = (vendor: string, product: string): ModelRow => ({ vendor, product, number: 0, transports: ['serial'] });

export const MODELS: readonly ModelRow[] = [
  soldAs('Zeagle', 'N2iTiON3'),
  soldAs('Apeks', 'Quantum X'),
  soldAs('Dive Rite', 'NiTek Trio'),
  soldAs('Scubapro', 'XTender 5'),
];

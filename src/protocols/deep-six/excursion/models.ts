import type { ModelRow } from '../../../driver/index.js';

const excursion = (vendor: string, product: string, advertisedName: string): ModelRow & { advertisedName: string } => ({
  vendor,
  product,
  number: 0,
  transports: ['ble'],
  advertises: new RegExp(`^${advertisedName}$`, 'i'),
  advertisedName,
});

export const MODELS = [
  excursion('Deep Six', 'Excursion', 'EXCURSION'),
  excursion('Crest', 'CR-4', 'Crest-CR4'),
  excursion('Genesis', 'Centauri', 'CENTAURI'),
  excursion('Scorpena', 'Alpha', 'ALPHA'),
] as const;

/** Firmware is named like `D01-5B`: the product, a digit and a letter. From `D01-6` on, dives are linked by an index. */
export const hasLinkedIndex = (firmware: string): boolean => firmware.startsWith('D01') && firmware.charAt(4) >= '6';

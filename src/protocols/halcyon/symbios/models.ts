import type { ModelRow } from '../../../driver/index.js';

/** The model number, in two digits, follows an `H` or is the fifth and sixth digit of a serial number. */
function halcyon(product: string, number: number): ModelRow {
  const digits = String(number).padStart(2, '0');
  const advertises = new RegExp(`^(H${digits}|\\d{4}${digits}\\d{4,}$)`, 'i');
  return { vendor: 'Halcyon', product, number, transports: ['ble'], advertises };
}

export const MODELS: readonly ModelRow[] = [halcyon('Symbios HUD', 1), halcyon('Symbios Handset', 7)];

import type { ModelRow, TransportKind } from '../../../driver/index.js';

interface OstcModel extends ModelRow {
  /** The OSTC 4 and 5 have another processor, and a firmware of their own that differs in small ways. */
  isFourthGeneration: boolean;
}

const ALL: TransportKind[] = ['serial', 'bluetooth', 'ble'];

/** A name such as `OSTC4-12345` tells the fourth generation. The others are often just `OSTC` and a serial number. */
const nameOf = (product: string, number: number): RegExp =>
  number === 0 ? /^OSTC(?! ?[45](?!\d))/i : new RegExp(`^OSTC ?${product.slice(-1)}(?!\\d)`, 'i');

const ostc = (product: string, number = 0, transports = ALL): OstcModel => ({
  vendor: 'Heinrichs Weikamp',
  product,
  number,
  transports,
  advertises: nameOf(product, number),
  isFourthGeneration: number !== 0,
});

export const OSTC4 = 0x43;
/** The hardware descriptor of the fourth generation. */
export const FOURTH_GENERATION_HARDWARE = 0x3b;

export const MODELS: readonly OstcModel[] = [
  ostc('OSTC 2'),
  ostc('OSTC 2 TR'),
  ostc('OSTC 3'),
  ostc('OSTC cR'),
  ostc('OSTC Plus'),
  ostc('OSTC Sport'),
  ostc('OSTC Nano', 0, ['serial', 'ble']),
  ostc('OSTC 4', OSTC4),
  ostc('OSTC 5', 0x44),
];

export const isFourthGeneration = (number: number): boolean =>
  MODELS.some((model) => model.number === number && model.isFourthGeneration);

import type { ModelRow } from '../../../driver/index.js';

interface OstcModel extends ModelRow {
  /** The devices do not name their model, but each was built in its own run of serial numbers. */
  firstSerial: number;
}

const ostc = (product: string, number: number, firstSerial: number): OstcModel => ({
  vendor: 'Heinrichs Weikamp',
  product,
  number,
  transports: ['serial'],
  firstSerial,
});

export const MODELS: readonly OstcModel[] = [
  ostc('OSTC', 0, 0),
  ostc('OSTC Mk2', 1, 301),
  ostc('OSTC 2N', 2, 2049),
  ostc('OSTC 2C', 3, 7001),
];

export const modelWith = (serial: number): OstcModel =>
  MODELS.filter(({ firstSerial }) => firstSerial <= serial).pop()!;

import type { ModelRow } from '../../../driver/index.js';

interface LynxModel extends ModelRow {
  headerSize: number;
  /** A bottom timer, whose header has no mode and no decompression model. */
  isGauge?: boolean;
}

const row = (product: string, number: number, quirks: Partial<LynxModel> = {}): LynxModel => ({
  vendor: 'Liquivision',
  product,
  number,
  transports: ['serial'],
  headerSize: 96,
  ...quirks,
});

export const LYNX = row('Lynx', 2);

export const MODELS: readonly LynxModel[] = [
  row('Xen', 0, { headerSize: 80, isGauge: true }),
  row('Xeo', 1),
  LYNX,
  row('Kaon', 3),
];

export const modelNumbered = (number: number): LynxModel => MODELS.find((model) => model.number === number) ?? LYNX;

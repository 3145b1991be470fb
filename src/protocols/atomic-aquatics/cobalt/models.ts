import { lastOf, type ModelRow } from '../../../driver/index.js';

interface CobaltModel extends ModelRow {
  /** The flash that holds dives, in bytes. */
  memorySize: number;
}

const SECTOR_SIZE = 0x10000;

const cobalt = (product: string, number: number, sectors: number): CobaltModel => ({
  vendor: 'Atomic Aquatics',
  product,
  number,
  transports: ['usb'],
  usbId: { vendorId: 0x0471, productId: 0x0888 },
  memorySize: sectors * SECTOR_SIZE,
});

export const MODELS: readonly CobaltModel[] = [cobalt('Cobalt', 0, 29), cobalt('Cobalt 2', 2, 41)];

/** An unknown model is taken for the newest. */
export const memorySizeOf = (number: number): number =>
  (MODELS.find((model) => model.number === number) ?? lastOf(MODELS)!).memorySize;

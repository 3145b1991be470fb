import type { ModelRow } from '../../../driver/index.js';

const SUUNTO_USB = 0x1493;

const suunto = (product: string, number: number, productId: number, advertises: RegExp): ModelRow => ({
  vendor: 'Suunto',
  product,
  number,
  transports: ['usbhid', 'ble'],
  advertises,
  usbId: { vendorId: SUUNTO_USB, productId },
});

export const MODELS: readonly ModelRow[] = [
  suunto('EON Steel', 0, 0x0030, /^EON Steel(?! Black)/i),
  suunto('EON Core', 1, 0x0033, /^EON Core/i),
  suunto('D5', 2, 0x0035, /^Suunto D5/i),
  suunto('EON Steel Black', 3, 0x0036, /^EON Steel Black/i),
];

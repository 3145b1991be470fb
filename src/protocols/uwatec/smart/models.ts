import type { ModelRow, TransportKind, UsbId } from '../../../driver/index.js';

export type FormatName = 'pro' | 'com' | 'tec' | 'aladinTec' | 'aladinTec2g' | 'galileo' | 'trimix';

interface SmartModel extends ModelRow {
  format: FormatName;
  /** Its firmware can be upgraded to the trimix format, so each dive says which it has. */
  mayBeTrimix?: boolean;
  /** What it calls itself over IrDA or BLE. */
  names: readonly string[];
}

type Reach = Pick<SmartModel, 'transports' | 'names' | 'usbId'>;

const over = (transports: TransportKind[], ...names: string[]): Reach => ({ transports, names });
const irda = (...names: string[]): Reach => over(['irda'], ...names);
const ble = (name: string): Reach => over(['ble'], name);
const scubaproUsb = (productId: number): UsbId => ({ vendorId: 0x2e6c, productId });
const hidAndBle = (productId: number, name: string): Reach => ({
  ...over(['usbhid', 'ble'], name),
  usbId: scubaproUsb(productId),
});

const SERIAL = over(['serial']);
const ALADIN = irda('Uwatec Aladin');
const GALILEO = { ...irda('UWATEC Galileo', 'UWATEC Galileo Sol'), mayBeTrimix: true };

const exactly = (names: readonly string[]): RegExp =>
  new RegExp(`^(?:${names.join('|').replaceAll('.', '\\.')})$`, 'i');

const row = (vendor: string, product: string, number: number, format: FormatName, reach: Reach): SmartModel => ({
  vendor,
  product,
  number,
  format,
  ...reach,
  ...(reach.names.length > 0 && { advertises: exactly(reach.names) }),
});

export const MODELS: readonly SmartModel[] = [
  row('Uwatec', 'Smart Pro', 0x10, 'pro', irda('Aladin Smart Pro')),
  row('Uwatec', 'Galileo Sol', 0x11, 'galileo', GALILEO),
  row('Uwatec', 'Galileo Luna', 0x11, 'galileo', GALILEO),
  row('Uwatec', 'Galileo Terra', 0x11, 'galileo', GALILEO),
  row('Uwatec', 'Aladin Tec', 0x12, 'aladinTec', ALADIN),
  row('Uwatec', 'Aladin Prime', 0x12, 'aladinTec', ALADIN),
  row('Uwatec', 'Aladin One', 0x12, 'aladinTec', ALADIN),
  row('Uwatec', 'Aladin Tec 2G', 0x13, 'aladinTec2g', ALADIN),
  row('Uwatec', 'Aladin 2G', 0x13, 'aladinTec2g', ALADIN),
  row('Subgear', 'XP-10', 0x13, 'aladinTec2g', ALADIN),
  row('Uwatec', 'Smart Com', 0x14, 'com', irda('Aladin Smart Com')),
  row('Uwatec', 'Aladin 2G', 0x15, 'galileo', ALADIN),
  row('Uwatec', 'Aladin Tec 3G', 0x15, 'galileo', ALADIN),
  row('Uwatec', 'Aladin Sport', 0x15, 'galileo', ALADIN),
  row('Subgear', 'XP-3G', 0x15, 'galileo', ALADIN),
  row('Scubapro', 'Aladin Sport Matrix', 0x17, 'trimix', ble('Aladin')),
  row('Scubapro', 'Aladin H Matrix', 0x17, 'trimix', ble('Aladin')),
  row('Uwatec', 'Smart Tec', 0x18, 'tec', irda('Aladin Smart Tec')),
  row('Uwatec', 'Galileo Trimix', 0x19, 'galileo', GALILEO),
  row('Uwatec', 'Smart Z', 0x1c, 'tec', irda('Aladin Smart Z')),
  row('Subgear', 'XP Air', 0x1c, 'tec', irda('Aladin Smart Z')),
  row('Scubapro', 'Meridian', 0x20, 'galileo', SERIAL),
  row('Scubapro', 'Mantis', 0x20, 'galileo', SERIAL),
  row('Scubapro', 'Aladin Square', 0x22, 'galileo', {
    ...over(['usbhid']),
    usbId: { vendorId: 0xc251, productId: 0x2006 },
  }),
  row('Scubapro', 'Chromis', 0x24, 'galileo', SERIAL),
  row('Scubapro', 'Aladin A1', 0x25, 'trimix', ble('A1')),
  row('Scubapro', 'Mantis 2', 0x26, 'galileo', SERIAL),
  row('Scubapro', 'Aladin A2', 0x28, 'trimix', ble('A2')),
  row('Scubapro', 'G2 TEK', 0x31, 'trimix', hidAndBle(0x3201, 'G2 TEK')),
  row('Scubapro', 'G2', 0x32, 'trimix', hidAndBle(0x3201, 'G2')),
  row('Scubapro', 'G2 Console', 0x32, 'trimix', hidAndBle(0x3211, 'G2')),
  row('Scubapro', 'G3', 0x34, 'trimix', over(['usbhid', 'ble'], 'Galileo 3', 'G3')),
  row('Scubapro', 'G2 HUD', 0x42, 'trimix', hidAndBle(0x4201, 'HUD')),
  row('Scubapro', 'Luna 2.0 AI', 0x50, 'trimix', ble('Luna 2.0 AI')),
  row('Scubapro', 'Luna 2.0', 0x51, 'trimix', ble('Luna 2.0')),
];

export const modelNumbered = (number: number): SmartModel | undefined =>
  MODELS.find((model) => model.number === number);

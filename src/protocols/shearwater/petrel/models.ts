import type { ModelRow, TransportKind } from '../../../driver/index.js';

interface ShearwaterModel extends ModelRow {
  /** Its Bluetooth name. */
  calledBy: string;
  /** It logs its offset from UTC, and stores its transmitters' serial numbers back to front. */
  isWatch?: boolean;
}

const CLASSIC: TransportKind[] = ['serial', 'bluetooth'];
const BLE: TransportKind[] = ['ble'];
const BOTH: TransportKind[] = [...CLASSIC, ...BLE];

const shearwater = (
  product: string,
  number: number,
  transports: TransportKind[],
  calledBy = product,
  rest?: Partial<ShearwaterModel>,
): ShearwaterModel => ({
  vendor: 'Shearwater',
  product,
  number,
  transports,
  calledBy,
  advertises: new RegExp(`^${calledBy}$`, 'i'),
  ...rest,
});

export const MODELS: readonly ShearwaterModel[] = [
  shearwater('Petrel', 3, CLASSIC),
  shearwater('Petrel 2', 3, BOTH, 'Petrel'),
  shearwater('Nerd', 4, CLASSIC),
  shearwater('Perdix', 5, BOTH),
  shearwater('Perdix AI', 6, BLE, 'Perdix'),
  shearwater('Nerd 2', 7, BLE, 'Nerd 2', { advertises: /^(Nerd|Nerd 2)$/i }),
  shearwater('Teric', 8, BLE, 'Teric', { isWatch: true }),
  shearwater('Peregrine', 9, BLE),
  shearwater('Petrel 3', 10, BLE),
  shearwater('Perdix 2', 11, BLE),
  shearwater('Tern', 12, BLE),
  shearwater('Tern TX', 12, BLE, 'Tern'),
  shearwater('Peregrine TX', 13, BLE),
];

export const isWatch = (number: number): boolean => MODELS.some((row) => row.number === number && row.isWatch);

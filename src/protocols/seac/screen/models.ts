import type { ModelRow, Ring } from '../../../driver/index.js';

/** What the models of one design have in common. */
export interface Design {
  commands: { range: number; address: number; read: number };
  log: Ring;
  /** Where the software description has the firmware's version. */
  firmwareAt: number;
  /** It answers every read with a whole page, filled up with zeros. */
  padsReads?: boolean;
  hasTransmitter?: boolean;
}

export const MEMORY_SIZE = 0x200000;

const SCREEN: Design = {
  commands: { range: 0x1840, address: 0x1841, read: 0x1842 },
  log: { begin: 0x10000, end: MEMORY_SIZE },
  firmwareAt: 0x1c,
  padsReads: true,
};

const TABLET: Design = {
  commands: { range: 0x1850, address: 0x1851, read: 0x1852 },
  log: { begin: 0xa0000, end: MEMORY_SIZE },
  firmwareAt: 0x14,
  hasTransmitter: true,
};

const vendor = 'Seac';

export const MODELS: readonly (ModelRow & { design: Design })[] = [
  { vendor, product: 'Action', number: 0x01, transports: ['serial'], design: SCREEN },
  { vendor, product: 'Screen', number: 0x02, transports: ['serial'], design: SCREEN },
  {
    vendor,
    product: 'Tablet',
    number: 0x10,
    transports: ['serial', 'ble'],
    advertises: /^Tablet[ _-]?\d*$/i,
    design: TABLET,
  },
];

export const designOf = (number: number): Design => MODELS.find((row) => row.number === number)?.design ?? SCREEN;

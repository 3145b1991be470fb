import type { ModelRow, Ring, TransportKind } from '../../../driver/index.js';
import type { Dialect } from './protocol.js';
import { ICON, ICON_AIR, QUAD_AIR, SMART, SMART_AIR, SMART_APNEA, type RingFormat } from './ring-formats.js';

export interface MemoryMap {
  size: number;
  packetSize: number;
  dives: Ring;
}

export interface MaresModel extends ModelRow {
  /** How it names itself in its version. */
  calledBy: string;
  memory: MemoryMap;
  /** For a model that came with two flash chips, and is asked which it has. */
  largerMemory?: MemoryMap;
  /** How dives lie in the ring, or that they are fetched as objects. */
  format: RingFormat | 'objects';
}

const memory = (size: number, packetSize: number, begin: number, end = size): MemoryMap => ({
  size,
  packetSize,
  dives: { begin, end },
});

const SMALL = memory(0x40000, 256, 0xa000);
const MATRIX = memory(0x40000, 256, 0xa000, 0x3e000);
const LARGE = memory(0x100000, 256, 0xa000);
const LARGE_AIR = memory(0x100000, 256, 0xe000);
const ICON_HD = memory(0x100000, 4096, 0xa000);
const ICON_HD_AIR = memory(0x100000, 4096, 0xe000);
const GENIUS = memory(0x1000000, 4096, 0x100000);

const CABLE: TransportKind[] = ['serial'];
const BLE: TransportKind[] = ['ble'];
const BOTH: TransportKind[] = ['serial', 'ble'];

/** The clip that gives the older models BLE. It does not tell which it is on. */
const BLUELINK = /^Mares bluelink pro/i;

const ICON_USB = { vendorId: 0xffff, productId: 0x0005 };

const mares = (
  product: string,
  number: number,
  transports: TransportKind[],
  map: MemoryMap,
  format: MaresModel['format'],
  rest?: Partial<MaresModel>,
): MaresModel => ({
  vendor: 'Mares',
  product,
  number,
  transports,
  calledBy: product,
  advertises: transports === BOTH ? BLUELINK : undefined,
  memory: map,
  format,
  ...rest,
});

export const MODELS: readonly MaresModel[] = [
  mares('Matrix', 0x0f, CABLE, MATRIX, ICON),
  mares('Smart', 0x10, BOTH, SMALL, SMART),
  mares('Smart Apnea', 0x10010, BOTH, SMALL, SMART_APNEA),
  mares('Icon HD', 0x14, CABLE, ICON_HD, ICON, { usbId: ICON_USB }),
  mares('Icon HD Net Ready', 0x15, CABLE, ICON_HD_AIR, ICON_AIR, { calledBy: 'Icon AIR', usbId: ICON_USB }),
  mares('Puck Pro', 0x18, BOTH, SMALL, ICON),
  mares('Puck Pro +', 0x18, BOTH, SMALL, ICON, { calledBy: 'Puck Pro' }),
  mares('Nemo Wide 2', 0x19, CABLE, SMALL, ICON),
  mares('Genius', 0x1c, BOTH, GENIUS, 'objects', { advertises: /^Mares Genius/i }),
  mares('Puck 2', 0x1f, CABLE, SMALL, ICON),
  mares('Quad Air', 0x23, BOTH, LARGE_AIR, QUAD_AIR),
  mares('Smart Air', 0x24, BOTH, LARGE_AIR, SMART_AIR),
  mares('Quad', 0x29, BOTH, SMALL, ICON, { largerMemory: LARGE }),
  mares('Horizon', 0x2c, CABLE, GENIUS, 'objects'),
  mares('Puck Air 2', 0x2d, BLE, GENIUS, 'objects', { advertises: /^Puck Air/i }),
  mares('Sirius', 0x2f, BLE, GENIUS, 'objects', { advertises: /^Sirius(?! L\b)/i }),
  mares('Quad Ci', 0x31, BLE, GENIUS, 'objects', { advertises: /^Quad Ci/i }),
  mares('Quad 2', 0x32, BLE, GENIUS, 'objects', { calledBy: 'Quad2', advertises: /^Quad2/i }),
  mares('Sirius L', 0x33, BLE, GENIUS, 'objects', { advertises: /^Sirius L\b/i }),
  mares('Puck 4', 0x35, BLE, GENIUS, 'objects', { calledBy: 'Puck4', advertises: /^Puck4/i }),
  mares('Puck Lite', 0x35, BLE, GENIUS, 'objects', { advertises: /^Puck Lite/i }),
  mares('Puck Pro EZ', 0x35, BLE, GENIUS, 'objects', { calledBy: 'Puck', advertises: /^Puck(?!4| Air| Lite| Pro U)/i }),
  mares('Puck Pro Ultra', 0x35, BLE, GENIUS, 'objects', { calledBy: 'Puck Pro U', advertises: /^Puck Pro U/i }),
];

export const modelNumbered = (number: number): MaresModel | undefined =>
  MODELS.find((model) => model.number === number);

/** Where every model keeps its serial number. */
export const SERIAL_ADDRESS = 0x0c;

/** The ring's head is in whichever of these holds a valid address. */
export const HEAD_ADDRESSES = [0x2001, 0x3001] as const;

/** The models that have only BLE are those that send whole packets. */
export const dialectOf = ({ transports }: MaresModel, kind: TransportKind | undefined): Dialect =>
  kind !== 'ble' ? 'cable' : transports.includes('serial') ? 'ble' : 'whole-packets';

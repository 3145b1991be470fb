import type { ModelRow } from '../../../driver/index.js';
import type { CableMode } from '../common/cable.js';
import type { MemoryMap } from '../common/memory-map.js';
import { SERIAL } from '../common/serials.js';
import type { Versioned } from '../common/versions.js';
import { AERIS_500_FORMAT, VT_PRO_FORMAT, type Format } from './formats.js';

/** What models of one design share. */
export interface Design {
  cable: CableMode;
  /** How many milliseconds the cable needs after its reset. */
  powerUp: number;
  memory: MemoryMap;
  format: Format;
  /** Its logbook is not in its memory, and has a command of its own. */
  hasIndex?: boolean;
}

export interface VtProModel extends ModelRow, Design, Partial<Versioned> {}

const memoryWithLogbookAt = (begin: number): MemoryMap => ({
  size: 0x8000,
  logbook: { begin, end: begin + 0x200 },
  entrySize: 8,
  profiles: { begin: begin + 0x200, end: 0x8000 },
  pointers: 'packed',
});

export const VT_PRO: Design = {
  cable: { code: 0xaa, greeting: 'MOD--OK_V2.00' },
  powerUp: 100,
  memory: memoryWithLogbookAt(0x240),
  format: VT_PRO_FORMAT,
};

const WISDOM: Design = { ...VT_PRO, memory: memoryWithLogbookAt(0x3d0) };

const AERIS_500: Design = {
  cable: { code: 0x20, greeting: 'INTR-OK_V1.11' },
  powerUp: 1000,
  memory: {
    size: 0x20000,
    logbook: { begin: 0x200, end: 0x200 },
    entrySize: 8,
    profiles: { begin: 0x200, end: 0x20000 },
    pointers: 'words',
    serial: SERIAL.swapped,
  },
  format: AERIS_500_FORMAT,
  hasIndex: true,
};

const model = (vendor: string, product: string, number: number, design: Design, version?: string): VtProModel => ({
  ...design,
  vendor,
  product,
  number,
  version,
  transports: ['serial'],
});

export const MODELS: readonly VtProModel[] = [
  model('Aeris', '500 AI', 0x4151, AERIS_500),
  model('Oceanic', 'Versa Pro', 0x4155, VT_PRO, 'VERSAPRO ?? 256K'),
  model('Aeris', 'Atmos 2', 0x4158, VT_PRO, 'ATMOSTWO ?? 256K'),
  model('Oceanic', 'Pro Plus 2', 0x4159, VT_PRO, 'PROPLUS2 ?? 256K'),
  model('Aeris', 'Atmos AI', 0x4244, VT_PRO, 'ATMOSAIR ?? 256K'),
  model('Oceanic', 'VT Pro', 0x4245, VT_PRO, 'VTPRO  r??  256K'),
  model('Sherwood', 'Wisdom', 0x4246, WISDOM, 'WISDOM r??  256K'),
  model('Aeris', 'Elite', 0x424f, VT_PRO, 'ELITE  r??  256K'),
];

export const modelNumbered = (number: number): VtProModel | undefined => MODELS.find((row) => row.number === number);

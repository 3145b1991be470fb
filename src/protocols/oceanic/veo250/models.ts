import type { ModelRow } from '../../../driver/index.js';
import type { MemoryMap } from '../common/memory-map.js';
import { SERIAL } from '../common/serials.js';
import { VEO_FORMAT, type VeoFormat } from '../common/veo250-parser.js';
import type { Versioned } from '../common/versions.js';

export const MEMORY: MemoryMap = {
  size: 0x8000,
  logbook: { begin: 0x400, end: 0x600 },
  entrySize: 8,
  profiles: { begin: 0x600, end: 0x8000 },
  pointers: 'words',
  pointsPastNewest: true,
  serial: SERIAL.binary,
};

interface VeoModel extends ModelRow, Versioned {
  format: VeoFormat;
}

const ROWS: [vendor: string, product: string, number: number, version: string, format: VeoFormat][] = [
  ['Genesis', 'React Pro', 0x4247, 'GENREACT ?? 256K', VEO_FORMAT.reactPro],
  ['Oceanic', 'Veo 200', 0x424b, 'VEO 200 R?? 256K', VEO_FORMAT.veo250],
  ['Oceanic', 'Veo 250', 0x424c, 'VEO 250 R?? 256K', VEO_FORMAT.veo250],
  ['Seemann', 'XP5', 0x4251, 'SEEMANN R?? 256K', VEO_FORMAT.veo180],
  ['Oceanic', 'Veo 180', 0x4252, 'VEO 180 R?? 256K', VEO_FORMAT.veo180],
  ['Aeris', 'XR-2', 0x4255, 'AERISXR2 ?? 256K', VEO_FORMAT.veo180],
  ['Sherwood', 'Insight', 0x425a, 'INSIGHT R?? 256K', VEO_FORMAT.insight],
  ['Hollis', 'DG02', 0x4352, 'HO DGO2 R?? 256K', VEO_FORMAT.veo180],
];

export const MODELS: readonly VeoModel[] = ROWS.map(([vendor, product, number, version, format]) => ({
  vendor,
  product,
  number,
  version,
  format,
  transports: ['serial'],
}));

export const modelNumbered = (number: number): VeoModel | undefined => MODELS.find((row) => row.number === number);

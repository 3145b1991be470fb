import type { ModelRow, Ring } from '../../../driver/index.js';

export interface Layout {
  headerSize: number;
  sampleSize: number;
  profiles: Ring;
  hasTank: boolean;
}

const PLAIN: Layout = { headerSize: 52, sampleSize: 2, profiles: { begin: 0x0b30, end: 0x4000 }, hasTank: false };
const AIR: Layout = { headerSize: 60, sampleSize: 3, profiles: { begin: 0x0cc0, end: 0x3fff }, hasTank: true };

const mares = (product: string, number: number, layout: Layout): ModelRow & { layout: Layout } => ({
  vendor: 'Mares',
  product,
  number,
  transports: ['serial'],
  layout,
});

export const MODELS = [
  mares('Darwin', 0, PLAIN),
  mares('M1', 0, PLAIN),
  mares('M2', 0, PLAIN),
  mares('Darwin Air', 1, AIR),
  mares('Airlab', 1, AIR),
];

export const layoutOf = (number: number): Layout => MODELS.find((model) => model.number === number)?.layout ?? PLAIN;

export const MEMORY_SIZE = 0x4000;
/** The end of the newest profile (2 bytes), then the slot of the newest header. */
export const POINTERS_ADDRESS = 0x8a;
export const SLOTS = 50;

export const slotAddress = ({ headerSize }: Layout, slot: number): number => 0x100 + (slot % SLOTS) * headerSize;

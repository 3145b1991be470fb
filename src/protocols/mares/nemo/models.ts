import type { ModelRow } from '../../../driver/index.js';
import { memoryMap, type MemoryMap } from './layout.js';

export interface MappedModel extends ModelRow {
  memory: MemoryMap;
}

export const MEMORY_SIZE = 0x4000;

const NEMO = memoryMap(MEMORY_SIZE, 0x3400);

export const mares = (product: string, number: number, memory: MemoryMap): MappedModel => ({
  vendor: 'Mares',
  product,
  number,
  transports: ['serial'],
  memory,
});

export const MODELS: readonly MappedModel[] = [
  mares('Nemo', 0, NEMO),
  mares('Nemo Steel', 0, NEMO),
  mares('Nemo Titanium', 0, NEMO),
  mares('Nemo Excel', 17, NEMO),
  mares('Nemo Apneist', 18, memoryMap(MEMORY_SIZE, 0x0800)),
];

/** A model that is not known is taken for the first of its family. */
export const mapAmong = (models: readonly MappedModel[], number: number): MemoryMap =>
  (models.find((model) => model.number === number) ?? models[0]!).memory;

import { mares, memoryMap, type MappedModel } from '../common/ring-layout.js';

export const MEMORY_SIZE = 0x4000;

const NEMO = memoryMap(MEMORY_SIZE, 0x3400);

export const MODELS: readonly MappedModel[] = [
  mares('Nemo', 0, NEMO),
  mares('Nemo Steel', 0, NEMO),
  mares('Nemo Titanium', 0, NEMO),
  mares('Nemo Excel', 17, NEMO),
  mares('Nemo Apneist', 18, memoryMap(MEMORY_SIZE, 0x0800)),
];

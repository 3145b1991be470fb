import { mares, memoryMap, type MappedModel } from '../common/ring-layout.js';

export const MODELS: readonly MappedModel[] = [
  mares('Puck', 7, memoryMap(0x4000)),
  mares('Puck Air', 19, memoryMap(0x8000)),
  mares('Nemo Air', 4, memoryMap(0x8000)),
  mares('Nemo Wide', 1, memoryMap(0x4000, 0x3400)),
];

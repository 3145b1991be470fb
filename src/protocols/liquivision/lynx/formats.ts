import { LYNX } from './models.js';

/** How a version of the flash is laid out. */
export interface Format {
  /** The number of the model that has it. */
  model: number;
  sampleSize: number;
  /** The size of a pressure event's data. */
  pressureSize: number;
  /** How many bytes at the end of a header its CRC leaves out. */
  uncheckedSize: number;
}

const format = (model: number, quirks: Partial<Format> = {}): Format => ({
  model,
  sampleSize: 4,
  pressureSize: 6,
  uncheckedSize: 2,
  ...quirks,
});

const LONG_SAMPLES = { sampleSize: 18 };

/** By version. Each model's newest is its last. */
export const FORMATS: ReadonlyMap<number, Format> = new Map([
  [0x83321502, format(0)],
  [0x83328401, format(0)],
  [0x17485623, format(1, { ...LONG_SAMPLES, uncheckedSize: 6 })],
  [0x27485623, format(1, { uncheckedSize: 6 })],
  [0x17488401, format(1, LONG_SAMPLES)],
  [0x27488401, format(1)],
  [0x17488402, format(1, LONG_SAMPLES)],
  [0x27488402, format(1)],
  [0x67488403, format(2, { pressureSize: 4 })],
  [0x67488404, format(2)],
  [0x67488405, format(2)],
  [0x37488402, format(3, LONG_SAMPLES)],
  [0x47488402, format(3, LONG_SAMPLES)],
]);

/** A version that is not known is read as a Lynx's. */
export const formatOf = (version: number): Format => FORMATS.get(version) ?? format(LYNX.number);

import { field, formatError, hexNumber, i8, thousandths, u16le, u32le } from '../../../driver/index.js';

/** The kinds of record in a dive. A size counts the two bytes of the type and the size. */
const KINDS = [
  { name: 'header', type: 0x01, size: 64 },
  { name: 'gasSwitch', type: 0x02, size: 4 },
  { name: 'depth', type: 0x03, size: 4 },
  { name: 'temperature', type: 0x04, size: 4 },
  { name: 'circuitSwitch', type: 0x05, size: 4 },
  { name: 'gasTransmitter', type: 0x06, size: 12 },
  { name: 'tissues', type: 0x07, size: 68 },
  { name: 'location', type: 0x08, size: 12 },
  { name: 'sensors', type: 0x09, size: 8 },
  { name: 'deco', type: 0x0a, size: 16 },
  { name: 'gradientFactors', type: 0x0b, size: 4 },
  { name: 'footer', type: 0x0c, size: 16 },
  { name: 'rebreather', type: 0x0d, size: 12 },
  { name: 'compass', type: 0x0e, size: 4 },
  { name: 'version', type: 0x0f, size: 4 },
  { name: 'trim', type: 0x10, size: 4 },
  { name: 'gasSetting', type: 0x11, size: 8 },
  { name: 'tankTransmitter', type: 0x12, size: 8 },
  { name: 'supersaturation', type: 0x13, size: 6 },
  { name: 'gasConsumption', type: 0x14, size: 4 },
  // Before log version 1.12, some firmware gives this type the size of type 0x13.
  { name: 'supersaturation', type: 0x15, size: 8, shortest: 6 },
] as const;

export type RecordName = (typeof KINDS)[number]['name'];

const KIND_OF_TYPE = new Map<number, { name: RecordName; size: number; shortest?: number }>(
  KINDS.map((kind) => [kind.type, kind]),
);

export const HEADER = {
  interval: field(10),
  mode: field(13),
  zoneHours: field(14, i8),
  surfacePressure: thousandths(field(16, u16le)),
  number: field(18, u16le),
  start: field(24, u32le),
};

interface LogRecord {
  /** Absent for a kind that is not known. */
  name?: RecordName;
  data: Uint8Array;
}

/** The records up to the first that cannot be whole, after which nothing can be trusted. */
export function* recordsIn(dive: Uint8Array, warn: (message: string) => void): Generator<LogRecord> {
  for (let offset = 0; offset < dive.length;) {
    const [type, size] = [dive[offset]!, dive[offset + 1] ?? 0];
    const kind = KIND_OF_TYPE.get(type);
    if (size < (kind?.shortest ?? kind?.size ?? 2) || offset + size > dive.length) {
      return warn(`The log breaks off at offset ${offset}, in a record of type ${hexNumber(type)} and size ${size}`);
    }
    if (!kind) warn(`Records of the unknown type ${hexNumber(type)} were passed over`);
    else if (size > kind.size) warn(`Records of type ${hexNumber(type)} have ${size} bytes, more than are known`);
    yield { name: kind?.name, data: dive.subarray(offset, (offset += size)) };
  }
}

export function headerOf(dive: Uint8Array): Uint8Array {
  for (const { name, data } of recordsIn(dive, () => undefined)) if (name === 'header') return data;
  throw formatError('There is no header among its records');
}

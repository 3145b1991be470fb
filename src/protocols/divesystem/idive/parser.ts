import {
  converted, Draft, field, formatError, hexNumber, i32le, readFields, section, slices, thousandths, u16le,
  type DecoModel, type Field, type Location, type Parser
} from '../../../driver/index.js';
import { APOS4_RECORDS, isApos4, type Generation } from './generations.js';
import { HEADER, startOf } from './header.js';
import { generationOf } from './models.js';
import { modeOf, readSamples, type Logged } from './samples.js';

const TYPE = field(52, u16le);
const KNOWN_TYPE = { sample: 0, position: 1 };
/** From APOS 5.2.11 this bit marks a sample, and the other bits of its type tell of the tank. */
const HAS_TANK_BITS = 0x8000;

const degrees = (offset: number): Field => converted(field(offset, i32le), (value) => value / 1e7);
const POSITION = { latitude: degrees(48), longitude: degrees(44), altitude: thousandths(field(40, i32le)) };
const DECO_SETTINGS = { algorithm: field(14), high: field(15), low: field(16) };

/** The header's firmware does not tell it, since APOS 4 sends older dives in its own format. */
function recordSizeOf({ headerSize, records, runsApos }: Generation, data: Uint8Array): number {
  const count = HEADER.count(data);
  const formats = runsApos ? [APOS4_RECORDS, records] : [records];
  const format = formats.find(({ size }) => headerSize + count * size === data.length);
  if (format) return format.size;
  throw formatError(`Its header announces ${count} records, which does not fit its ${data.length} bytes`);
}

function sortedRecords(
  generation: Generation,
  data: Uint8Array,
  draft: Draft,
): { samples: Logged[]; positions: Uint8Array[] } {
  const size = recordSizeOf(generation, data);
  const samples: Logged[] = [];
  const positions: Uint8Array[] = [];
  [...slices(data.subarray(generation.headerSize), size)].forEach((record, place) => {
    const type = generation.runsApos ? TYPE(record) : KNOWN_TYPE.sample;
    const hasTankBits = (type & HAS_TANK_BITS) !== 0;
    const offset = generation.headerSize + place * size;
    if (type === KNOWN_TYPE.sample || hasTankBits) samples.push({ record, offset, hasTankBits });
    else if (type === KNOWN_TYPE.position) positions.push(record);
    else draft.warn(`Records of the unknown type ${hexNumber(type)} were passed over`);
  });
  return { samples, positions };
}

function decoModelOf(record: Uint8Array, { algorithms }: Generation, draft: Draft): DecoModel | undefined {
  const { algorithm, low, high } = readFields(DECO_SETTINGS, record);
  const type = draft.decode('decompression model', algorithms, algorithm);
  return type && { type, ...(type === 'buhlmann' && high > 0 && { gradientFactors: { low, high } }) };
}

const locationOf = (positions: Uint8Array[]): Location | undefined =>
  positions.map((record) => readFields(POSITION, record)).find(({ latitude, longitude }) => latitude || longitude);

export const parser: Parser = ({ model, data }) => {
  const draft = new Draft();
  const generation = generationOf(model);
  const header = section(data, 0, generation.headerSize);
  const byApos4 = isApos4(generation, HEADER.firmware(header));
  const { samples, positions } = sortedRecords(generation, data, draft);
  const equipment = readSamples(samples, byApos4, draft);
  // Each sample has the settings of its moment. Those of the first stand for the dive, so a bailout leaves it a loop dive.
  const first = samples[0]?.record;

  return draft.finish({
    start: startOf(generation, header, draft),
    duration: draft.last?.time,
    maxDepth: first && draft.samples.reduce((deepest, { depth = 0 }) => Math.max(deepest, depth), 0),
    mode: first && modeOf(first, draft),
    decoModel: first && decoModelOf(first, generation, draft),
    water: { type: HEADER.isFresh(header) ? 'fresh' : 'salt' },
    surfacePressure: HEADER.surfacePressure(header) / generation.surfacePressurePerBar || undefined,
    location: locationOf(positions),
    ...equipment,
  });
};

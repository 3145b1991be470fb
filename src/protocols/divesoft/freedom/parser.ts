import {
  crc, Draft, formatError, isFilled, readFields, sameBytes, section, u16le, type Parser
} from '../../../driver/index.js';
import { diveNumber, formatOf, isLoop, MODES, startOf, statedSize, type HeaderFormat } from './header.js';
import { readSamples, type Reading } from './samples.js';
import { gasIndex, readSetup, type Setup } from './setup.js';

const HEADER_CRC = crc({ width: 16, polynomial: 0x8005, initial: 0xffff, reflected: true, order: 'le' });

/** The checksum follows the signature, and covers what follows it. */
function checkedHeader(data: Uint8Array, { size }: HeaderFormat): Uint8Array {
  const header = section(data, 0, size);
  if (sameBytes(HEADER_CRC.of(header.subarray(6)), header.subarray(4, 6))) return header;
  throw formatError('Its header does not match its checksum');
}

function firstDiluent(header: Uint8Array, { mode, diluentAt }: HeaderFormat, setup: Setup): number | undefined {
  if (diluentAt === undefined || !isLoop(mode(header)) || u16le(header, diluentAt) === 0) return undefined;
  return gasIndex(setup, header, diluentAt, 'diluent');
}

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  const format = formatOf(data);
  const header = checkedHeader(data, format);
  const size = statedSize(format, header);
  if (data.length < size) draft.warn(`The dive is cut short, at ${data.length} of its ${size} bytes`);
  else if (data.length > size && !isFilled(data, 0xff, size, data.length))
    draft.warn(`The dive has ${data.length} bytes, but its header announces ${size}`);

  const setup = readSetup(data, format.size);
  const diluent = firstDiluent(header, format, setup);
  const reading: Reading = { data, draft, setup, batteries: [] };
  readSamples(reading, format.size);
  if (diluent !== undefined && draft.samples[0]) draft.samples[0].gas ??= diluent;

  const { gases, tanks, sensors, decoModel, water, firmware } = setup;
  const batteries = reading.batteries.filter((battery) => battery !== undefined);
  return draft.finish({
    number: diveNumber(header),
    start: startOf(header, draft),
    ...readFields(format.summary, header),
    averageDepth: format.averageDepth?.(header),
    mode: draft.decode('dive mode', MODES, format.mode(header)),
    decoModel,
    water,
    location: reading.location,
    batteries: batteries.length > 0 ? batteries : undefined,
    firmware,
    gases,
    tanks: tanks.map((tank, index) => ({ ...tank, ...draft.pressuresOf(index) })),
    sensors,
  });
};

import {
  depthAt, Draft, field, flag, formatError, gasOf, hundredths, i8, readFields, section, slices, tenths, thousandths,
  u16le, u32le, u8, type DiveMode, type Gas, type Parser, type Water
} from '../../../driver/index.js';
import { diveSize, HEADER_SIZE, KNOWN_FORMAT, SAMPLE_SIZE, SETTINGS, startOf, startTicks } from './layout.js';

const HEADER = {
  surfacePressure: thousandths(field(30, u16le)),
  water: field(35),
  mode: field(44),
  start: startTicks,
  end: field(57, u32le),
  minTemperature: field(61, i8),
  maxTemperature: field(62, i8),
  maxPressure: thousandths(field(67, u16le)),
  averagePressure: thousandths(field(69, u16le)),
};
/** The first of the header's eight gases, and of its four setpoints. */
const GAS = { size: 2, oxygen: field(1), helium: field(2) };
const SETPOINT = hundredths(field(19));
const SAMPLE = {
  depth: tenths(field(0, u16le)),
  temperature: field(2, i8),
  gasSlot: field(3, u8, 0x1c),
  setpointSlot: field(3, u8, 0x60),
  isOnLoop: flag(3, 0x80),
};
const INTERVAL = 10;

/** The first two are its recreational and its technical mode. */
const MODES: DiveMode[] = ['open-circuit', 'open-circuit', 'closed-circuit', 'gauge'];
const WATERS: Required<Water>[] = [
  { type: 'fresh', density: 1000 },
  { type: 'salt', density: 1020 },
  { type: 'salt', density: 1030 },
];

/** Adds the samples to the draft, and gives the gases in the order of their first use. */
function readSamples(header: Uint8Array, profile: Uint8Array, draft: Draft): Gas[] {
  const slots: number[] = [];
  const gases: Gas[] = [];
  const hasLoop = MODES[HEADER.mode(header)] === 'closed-circuit';
  for (const record of slices(profile, SAMPLE_SIZE)) {
    if (record.length < SAMPLE_SIZE) break;
    const { depth, temperature, gasSlot, setpointSlot, isOnLoop } = readFields(SAMPLE, record);
    const sample = draft.add({ time: (draft.samples.length + 1) * INTERVAL, depth, temperature });
    if (!slots.includes(gasSlot)) {
      slots.push(gasSlot);
      gases.push(gasOf(GAS.oxygen(header, gasSlot * GAS.size), GAS.helium(header, gasSlot * GAS.size)));
    }
    draft.breathe(sample, slots.indexOf(gasSlot), gases);
    if (hasLoop) draft.diveIn(sample, isOnLoop ? 'closed-circuit' : 'open-circuit');
    if (isOnLoop) sample.setpoint = SETPOINT(header, setpointSlot);
  }
  return gases;
}

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  const header = section(data, 0, HEADER_SIZE);
  const [size, format] = [diveSize(header), SETTINGS.format(header)];
  if (size !== data.length) {
    const finding = `Its header announces ${size} bytes, but it has ${data.length}`;
    // A header has no marker, so its values must show that it is one.
    if (format !== KNOWN_FORMAT || !startOf(header) || !MODES[HEADER.mode(header)]) throw formatError(finding);
    draft.warn(finding);
  }
  if (format !== KNOWN_FORMAT) draft.warn(`Its format ${format} is not known, so it is read as the one that is`);

  const values = readFields(HEADER, header);
  const { start, end, surfacePressure, minTemperature, maxTemperature } = values;
  if (end < start) draft.warn('It ends before it starts, so its duration is left out');
  const water = draft.decode('kind of water', WATERS, values.water);
  const depthOf = (pressure: number): number | undefined =>
    water && pressure > 0 && surfacePressure > 0 ? depthAt(pressure, surfacePressure, water.density) : undefined;

  return draft.finish({
    start: startOf(header),
    duration: end < start ? undefined : end - start,
    maxDepth: depthOf(values.maxPressure),
    averageDepth: depthOf(values.averagePressure),
    minTemperature,
    maxTemperature,
    mode: draft.decode('dive mode', MODES, values.mode),
    water: water && { ...water },
    surfacePressure: surfacePressure || undefined,
    gases: readSamples(header, data.subarray(HEADER_SIZE, size), draft),
  });
};

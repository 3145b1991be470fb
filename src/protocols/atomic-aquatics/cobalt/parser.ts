import {
  addEvent, addPressure, BAR_PER_ATMOSPHERE, converted, depthAt, Draft, field, flag, formatError, fromFahrenheit,
  fromPsi, gasOf, LITRES_PER_CUBIC_FOOT, minutes, readFields, section, slices, thousandths, u16le, type DiveMode,
  type Field, type Gas, type Parser, type SampleEventType, type Tank, type Values
} from '../../../driver/index.js';
import { announcedSize, COUNT, samplesOffset, SIZE, startOf } from './layout.js';

/** The device does not log the kind of water. */
const SEA_WATER_DENSITY = 1025;
/** The sensor on the hose, which is the only one that the samples follow. */
const PRIMARY_SENSOR = 1;

const psi = (offset: number): Field => converted(field(offset, u16le), fromPsi);
const fahrenheit = (offset: number): Field => converted(field(offset), fromFahrenheit);

const HEADER = {
  interval: field(0x1a),
  surfaceTemperature: fahrenheit(0x1b),
  firmware: converted(field(0x1e, u16le), (hundredths) => (hundredths > 0 ? (hundredths / 100).toFixed(2) : undefined)),
  mode: field(0x24),
  surfacePressure: thousandths(field(0x26, u16le)),
  noFlyHours: field(0x52),
  noFlyMinutes: field(0x53),
  maxPressure: thousandths(field(0x56, u16le)),
  duration: minutes(field(0x58, u16le)),
};
/** Trimix, a rebreather, and nitrox. */
const MODES: DiveMode[] = ['open-circuit', 'closed-circuit', 'open-circuit'];

const GAS = {
  id: field(0),
  sizeUnits: field(2),
  oxygen: field(4),
  helium: field(5),
  beginPressure: psi(6),
  size: field(8, u16le),
  workPressure: psi(10),
  sensor: field(12, u16le),
  endPressure: psi(14),
};
type GasRow = Values<typeof GAS>;

/** 1 and 2 differ only in how the device shows the working pressure. */
const SIZE_UNITS: Record<number, Tank['sizeUnits']> = { 1: 'imperial', 2: 'imperial', 3: 'metric' };

const SAMPLE = {
  pressure: thousandths(field(0, u16le)),
  tankPressure: psi(2),
  gasId: field(4),
  noStopTime: minutes(field(5)),
  temperature: fahrenheit(8),
  hasNewSchedule: flag(11, 0x02),
};
const ALARMS: [SampleEventType, Field<boolean>][] = [
  ['ascent', flag(11, 0x01)],
  ['ceiling', flag(11, 0x04)],
  ['ppo2', flag(11, 0x08)],
];

interface Context {
  draft: Draft;
  rows: GasRow[];
  gases: Gas[];
  depthOf: (pressure: number) => number;
}

function sizeOf({ size, workPressure, ...row }: GasRow, draft: Draft): Tank {
  const sizeUnits = draft.decode('kind of tank size', SIZE_UNITS, row.sizeUnits);
  if (!sizeUnits || size === 0) return {};
  if (sizeUnits === 'metric') return { sizeUnits, volume: size / 10 };
  if (workPressure > 0) {
    return { sizeUnits, workPressure, volume: (size * LITRES_PER_CUBIC_FOOT * BAR_PER_ATMOSPHERE) / workPressure };
  }
  draft.warn('A tank in cubic feet has no working pressure, so its volume is not known');
  return {};
}

function tankOf(row: GasRow, gas: number, draft: Draft): Tank {
  const { beginPressure, endPressure } = row;
  return { gas, ...sizeOf(row, draft), ...(beginPressure + endPressure > 0 && { beginPressure, endPressure }) };
}

function readSamples(data: Uint8Array, { draft, rows, gases, depthOf }: Context): void {
  const interval = HEADER.interval(data);
  const primaryTank = rows.findIndex(({ sensor }) => sensor === PRIMARY_SENSOR);
  if (interval === 0) draft.warn('The sample interval is 0, so the samples have no times');
  if (primaryTank < 0) draft.warn('No tank is on the pressure sensor, so its readings are left out');

  let isInDeco = false;
  for (let offset = samplesOffset(data); offset + SIZE.sample <= data.length; offset += SIZE.sample) {
    const noStopTime = SAMPLE.noStopTime(data, offset);
    // The flag shows only on the sample after a schedule was computed, so it holds until there is no-stop time again.
    isInDeco = noStopTime === 0 && (isInDeco || SAMPLE.hasNewSchedule(data, offset));
    const sample = draft.add({
      time: (draft.last?.time ?? 0) + interval,
      depth: depthOf(SAMPLE.pressure(data, offset)),
      temperature: SAMPLE.temperature(data, offset),
      deco: isInDeco ? { type: 'deco-stop' } : { type: 'no-stop', time: noStopTime },
    });
    const gas = rows.findIndex(({ id }) => id === SAMPLE.gasId(data, offset));
    draft.breathe(sample, gas, gases);
    if (primaryTank >= 0) addPressure(sample, primaryTank, SAMPLE.tankPressure(data, offset));
    for (const [type, isOn] of ALARMS) if (isOn(data, offset)) addEvent(sample, { type });
  }
}

export const parser: Parser = ({ data }, overrides) => {
  const header = readFields(HEADER, section(data, 0, SIZE.header));
  const start = startOf(data);
  // Only its date shows that a record which breaks off is a dive at all.
  if (data.length < (start ? samplesOffset(data) : announcedSize(data))) {
    throw formatError(`Its header announces ${announcedSize(data)} bytes, but it has ${data.length}`);
  }
  const { density = SEA_WATER_DENSITY, surfacePressure = header.surfacePressure } = overrides;
  const depthOf = (pressure: number): number => depthAt(pressure, surfacePressure, density);
  const draft = new Draft();
  const table = section(data, SIZE.header, SIZE.gas * COUNT.gases(data));
  const rows = Array.from(slices(table, SIZE.gas), (row) => readFields(GAS, row));
  const gases = rows.map(({ oxygen, helium }) => gasOf(oxygen, helium));
  readSamples(data, { draft, rows, gases, depthOf });
  if (draft.samples.length !== COUNT.samples(data)) {
    draft.warn(`The profile has ${draft.samples.length} samples, but its header counts ${COUNT.samples(data)}`);
  }

  return draft.finish({
    start,
    duration: header.duration,
    maxDepth: depthOf(header.maxPressure),
    surfaceTemperature: header.surfaceTemperature,
    surfacePressure,
    mode: draft.decode('dive mode', MODES, header.mode),
    noFlyTime: header.noFlyMinutes < 60 ? (header.noFlyHours * 60 + header.noFlyMinutes) * 60 : undefined,
    firmware: header.firmware,
    gases,
    tanks: rows.map((row, gas) => tankOf(row, gas, draft)),
  });
};

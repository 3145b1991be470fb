import {
  addEvent, addPressure, field, flag, gasOf, hundredths, i16le, readFields, tenths, thousandths, u16le, u8,
  type DiveMode, type Draft, type Field, type Gas, type Sample, type Tank
} from '../../../driver/index.js';
import { APOS4_RECORDS } from './generations.js';
import { timeOf, type Logged } from './records.js';

export const depthOf: Field = tenths(field(6, u16le));

const VALUES = {
  time: timeOf,
  depth: depthOf,
  temperature: tenths(field(8, i16le)),
  cns: hundredths(field(29, u16le)),
};
const SAMPLE = {
  batteryVoltage: hundredths(field(0, u16le)),
  oxygen: field(10),
  helium: field(11),
  mode: field(18),
  setpoint: thousandths(field(19, u16le)),
  stopDepth: tenths(field(21, u16le)),
  stopTime: field(23, u16le),
  /** To the surface if there is a stop, else what is left without one. */
  timeLeft: field(25, u16le),
  timeLeftBeforeApos4: field(23, u16le),
  otu: field(27, u16le),
  bearing: field(50, u16le),
};
const TRANSMITTER = {
  id: field(47, u8, 0x0f),
  isFor300Bar: flag(47, 0x20),
  isLost: flag(47, 0x40),
  isAbsent: flag(47, 0x80),
  reading: field(49),
  /** Only in a sample that has tank bits. */
  ninthBit: field(52, u8, 0x20),
};
const MODES: DiveMode[] = ['open-circuit', 'semi-closed', 'closed-circuit', 'gauge', 'freedive'];
const NO_BEARING = 0xffff;

/** A time that is unlimited or not known is 7FFF from APOS 4, and FFFF before. */
const isTime = (seconds: number): boolean => seconds !== 0x7fff && seconds !== 0xffff;

export const otuOf: Field = SAMPLE.otu;

export const modeOf = (record: Uint8Array, draft: Draft): DiveMode | undefined =>
  draft.decode('dive mode', MODES, SAMPLE.mode(record));

/** A time that leaps ahead is told by the next one, so that it does not put all the rest out of order. */
function isInOrder(time: number, last: number | undefined, next = Infinity): boolean {
  const leapsAhead = next < time && next > (last ?? 0);
  return !leapsAhead && (!last || time > last);
}

function addDeco(sample: Sample, record: Uint8Array, byApos4: boolean, before: Sample | undefined): void {
  const depth = SAMPLE.stopDepth(record);
  const timeLeft = (byApos4 ? SAMPLE.timeLeft : SAMPLE.timeLeftBeforeApos4)(record);
  if (depth === 0) {
    if (isTime(timeLeft)) sample.deco = { type: 'no-stop', time: timeLeft };
    // An unlimited time is told only where it ends a stop, since dctool's XML can write it only as none left.
    else if (before?.deco?.type === 'deco-stop') sample.deco = { type: 'no-stop' };
    return;
  }
  const time = SAMPLE.stopTime(record);
  sample.deco = byApos4 && isTime(time) ? { type: 'deco-stop', time, depth } : { type: 'deco-stop', depth };
  if (timeLeft > 0 && isTime(timeLeft)) sample.timeToSurface = timeLeft;
}

/** The place of `key` among those seen so far, which it joins if it is new. */
function placeOf(places: Map<number, number>, key: number): number {
  if (!places.has(key)) places.set(key, places.size);
  return places.get(key)!;
}

/** Adds the samples to the draft. Gases and tanks are known only from them. */
export function readSamples(logged: Logged[], byApos4: boolean, draft: Draft): { gases: Gas[]; tanks: Tank[] } {
  const gases: Gas[] = [];
  const [gasPlaces, tankPlaces] = [new Map<number, number>(), new Map<number, number>()];
  let hasBearing = false;

  const addGas = (sample: Sample, record: Uint8Array): void => {
    const [oxygen, helium] = [SAMPLE.oxygen(record), SAMPLE.helium(record)];
    const gas = placeOf(gasPlaces, (oxygen << 8) | helium);
    gases[gas] ??= gasOf(oxygen, helium);
    draft.breathe(sample, gas, gases);
  };

  const addTank = (sample: Sample, { record, hasTankBits }: Logged): void => {
    const { id, isFor300Bar, isLost, isAbsent, reading, ninthBit } = readFields(TRANSMITTER, record);
    if (isAbsent) return;
    if (isLost) return addEvent(sample, { type: 'transmitter' });
    if (isFor300Bar && hasTankBits) {
      return draft.warn(
        'The pressures of a 300 bar transmitter are left out: their form in this firmware is not known',
      );
    }
    const pressure = isFor300Bar ? 2 * reading : reading + (hasTankBits ? 256 * ninthBit : 0);
    // A dive without a transmitter can have zeros in place of the flag.
    if (pressure === 0 && !tankPlaces.has(id)) return;
    addPressure(sample, placeOf(tankPlaces, id), pressure);
  };

  const addBearing = (sample: Sample, record: Uint8Array): void => {
    const bearing = SAMPLE.bearing(record);
    // Older firmware logs 0 until a bearing is set.
    hasBearing ||= bearing !== 0;
    if (hasBearing && bearing !== NO_BEARING) sample.bearing = bearing;
  };

  logged.forEach((entry, place) => {
    const { record, offset, location } = entry;
    const next = logged[place + 1];
    if (!isInOrder(VALUES.time(record), draft.last?.time, next && VALUES.time(next.record))) {
      return draft.warn(`The sample at offset ${offset} is left out, since its time is out of order`);
    }
    const sample = draft.add(readFields(VALUES, record));
    const mode = modeOf(record, draft);
    draft.diveIn(sample, mode);
    if (mode === 'closed-circuit' || mode === 'semi-closed') sample.setpoint = SAMPLE.setpoint(record);
    addGas(sample, record);
    addDeco(sample, record, byApos4, draft.samples[draft.samples.length - 2]);
    if (location) sample.location = location;
    const voltage = byApos4 ? SAMPLE.batteryVoltage(record) : 0;
    if (voltage > 0) sample.batteryVoltage = voltage;
    if (record.length < APOS4_RECORDS.size) return;
    addTank(sample, entry);
    addBearing(sample, record);
  });
  return { gases, tanks: Array.from(tankPlaces.values(), (tank) => draft.pressuresOf(tank)) };
}

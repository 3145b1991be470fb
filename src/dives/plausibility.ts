import type { Dive, Sample } from './dive.js';

interface Bounds {
  what: string;
  unit: string;
  min: number;
  max: number;
}

// Wide enough for record dives, chambers and a computer left in the sun.
const DEPTH: Bounds = { what: 'depth', unit: ' m', min: -5, max: 400 };
const TEMPERATURE: Bounds = { what: 'temperature', unit: ' °C', min: -30, max: 70 };
const TANK_PRESSURE: Bounds = { what: 'tank pressure', unit: ' bar', min: 0, max: 450 };
const SURFACE_PRESSURE: Bounds = { what: 'surface pressure', unit: ' bar', min: 0.3, max: 1.5 };
const DURATION: Bounds = { what: 'duration', unit: ' s', min: 0, max: 7 * 24 * 3600 };
const OXYGEN: Bounds = { what: 'oxygen fraction', unit: '', min: 0.01, max: 1 };
const OXYGEN_AND_HELIUM: Bounds = { what: 'sum of oxygen and helium', unit: '', min: 0, max: 1.0001 };
const LATITUDE: Bounds = { what: 'latitude', unit: '°', min: -90, max: 90 };
const LONGITUDE: Bounds = { what: 'longitude', unit: '°', min: -180, max: 180 };

const isOutside = ({ min, max }: Bounds, value: number | undefined): value is number =>
  value !== undefined && !(value >= min && value <= max);

/** Names the first value of each kind that no real dive has. The values themselves stay as they were recorded. */
export function implausibleValues(dive: Dive): string[] {
  const warnings: string[] = [];
  const named: Bounds[] = [];
  const name = (bounds: Bounds, value: number, sample?: Sample): void => {
    if (named.includes(bounds)) return;
    named.push(bounds);
    const where = sample ? ` at ${sample.time} s` : '';
    warnings.push(`Implausible ${bounds.what}${where}: ${Number(value.toFixed(2))}${bounds.unit}`);
  };
  const check = (bounds: Bounds, value: number | undefined, sample?: Sample): void => {
    if (isOutside(bounds, value)) name(bounds, value, sample);
  };

  check(DURATION, dive.duration);
  check(DEPTH, dive.maxDepth);
  check(SURFACE_PRESSURE, dive.surfacePressure);
  check(LATITUDE, dive.location?.latitude);
  check(LONGITUDE, dive.location?.longitude);
  for (const value of [dive.surfaceTemperature, dive.minTemperature, dive.maxTemperature]) check(TEMPERATURE, value);
  for (const { oxygen, helium } of dive.gases) {
    check(OXYGEN, oxygen);
    check(OXYGEN_AND_HELIUM, oxygen + helium);
  }
  for (const tank of dive.tanks) check(TANK_PRESSURE, tank.beginPressure);
  // Even to look for an absent value is slow, and a pressure always has its tank.
  const hasTanks = dive.tanks.length > 0;
  const { samples } = dive;
  for (let index = 0; index < samples.length; index++) {
    const sample = samples[index]!;
    check(DEPTH, sample.depth, sample);
    check(TEMPERATURE, sample.temperature, sample);
    const pressures = hasTanks ? sample.pressures : undefined;
    if (pressures) for (const { pressure } of pressures) check(TANK_PRESSURE, pressure, sample);
  }

  if (!dive.start) warnings.push('The dive has no valid start time');
  if (dive.duration && dive.samples.length === 0) warnings.push('The dive has a duration but no samples');
  return warnings;
}

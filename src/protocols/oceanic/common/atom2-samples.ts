import {
  addEvent, addPressure, bcd, decoOf, field, formatError, fromFahrenheit, fromFeet, fromPsi, isFilled, slices, toHex,
  type Draft, type Gas, type Sample
} from '../../../driver/index.js';
import { PAGE_SIZE } from './memory-map.js';
import type { Format } from './atom2-formats.js';

/** A sample that opens with one of these is none. */
const MARKER = { tankChange: 0xaa, surface: 0xbb };
const SURFACE = { minutes: bcd(1), seconds: bcd(2) };
const INITIAL_TEMPERATURE = field(7);
/** The initial pressure where no transmitter is paired. */
const NO_TRANSMITTER = 10_000;

export const fromSixteenths = (sixteenths: number): number => fromFeet(sixteenths / 16);

const asVendorData = (stored: Uint8Array): NonNullable<Sample['vendor']>[number] => ({
  format: 'oceanic-atom2',
  data: toHex(stored),
});

export function readFreedive(draft: Draft, profile: Uint8Array, format: Format, interval: number): void {
  const sampleSize = format.isFreediver ? 2 : 4;
  for (const stored of slices(profile, sampleSize)) {
    if (stored.length < sampleSize || isFilled(stored, 0xff)) continue;
    draft.add({
      time: (draft.samples.length + 1) * interval,
      depth: fromSixteenths(format.freediveDepth(stored)),
      vendor: [asVendorData(stored)],
    });
  }
}

function* storedSamples(
  data: Uint8Array,
  { headerSize, sampleSize }: Format,
  end: number,
): Generator<{ at: number; stored: Uint8Array }> {
  for (let at = headerSize; at + sampleSize <= end;) {
    const size = data[at] === MARKER.surface ? PAGE_SIZE : sampleSize;
    if (at + size > end) throw formatError(`The surface interval at offset ${at} runs past the profile`);
    const stored = data.subarray(at, at + size);
    if (!isFilled(stored, 0) && !isFilled(stored, 0xff)) yield { at, stored };
    at += size;
  }
}

function readOptionalValues(draft: Draft, sample: Sample, stored: Uint8Array, format: Format, gases: Gas[]): void {
  const { gas, deco, gasTime, ppo2, bookmark } = format;
  if (gas) draft.breathe(sample, gas(stored) - 1, gases);
  if (deco) sample.deco = decoOf(fromFeet(10 * deco.stop(stored)), deco.time(stored) * 60);
  if (gasTime) sample.remainingBottomTime = gasTime(stored) * 60;
  if (ppo2) sample.ppo2 = ppo2(stored);
  if (bookmark?.(stored)) addEvent(sample, { type: 'bookmark' });
}

interface Scuba {
  format: Format;
  initialAt: number;
  /** Where the footer begins. */
  end: number;
  gases: Gas[];
}

export function readScuba(draft: Draft, data: Uint8Array, { format, initialAt, end, gases }: Scuba): void {
  const interval = format.interval(data);
  if (interval === 0) return draft.warn('The sample interval is 0, so the samples have no times and are left out');
  let temperature = INITIAL_TEMPERATURE(data, initialAt);
  let pressure = format.initialPressure(data, initialAt);
  const readPressure = pressure === NO_TRANSMITTER ? undefined : format.pressure;
  let tank = 1;
  let time = 0;
  let timeAtSurface = 0;
  let unclaimed: NonNullable<Sample['vendor']> = [];

  const add = (at: number, depth: number): Sample => {
    const sample = draft.add(unclaimed.length > 0 ? { time: at, depth, vendor: unclaimed } : { time: at, depth });
    [time, unclaimed] = [at, []];
    return sample;
  };

  for (const { at, stored } of storedSamples(data, format, end)) {
    unclaimed.push(asVendorData(stored));
    if (stored[0] === MARKER.tankChange) {
      [tank, pressure] = [format.tankChange.tank(stored), format.tankChange.pressure(stored)];
    } else if (stored[0] === MARKER.surface) {
      const seconds = SURFACE.minutes(stored) * 60 + SURFACE.seconds(stored);
      // Only whole intervals, which keeps the later samples on their beat.
      for (let left = seconds; left >= interval; left -= interval) add(time + interval, 0);
      timeAtSurface += seconds;
    } else {
      const sampleTime = format.time ? format.time(stored) + timeAtSurface : time + interval;
      if (sampleTime < time) draft.warn(`The sample at offset ${at} goes back in time, and is left out`);
      if (sampleTime <= time) continue;
      const sample = add(sampleTime, fromSixteenths(format.depth(stored)));
      sample.temperature = fromFahrenheit((temperature = format.temperature(stored, temperature)));
      tank = format.tank?.(stored) ?? tank;
      if (readPressure) pressure = readPressure(stored, pressure);
      if (readPressure && tank > 0) addPressure(sample, tank - 1, fromPsi(pressure));
      readOptionalValues(draft, sample, stored, format, gases);
    }
  }
}

import {
  depthAt, Draft, field, formatError, gasOf, i16le, isFilled, readFields, slices, tenths, thousandths, u16le,
  type DiveMode, type Parser
} from '../../../driver/index.js';
import { HEADER_SIZE, startOf, SUMMARY } from './header.js';

const MODES: Record<number, DiveMode> = { 2: 'open-circuit', 3: 'gauge', 4: 'freedive' };
const SAMPLE_SIZE = 4;
const SAMPLE = { temperature: tenths(field(0, i16le)), pressure: thousandths(field(2, u16le)) };
/** In kg/m³. The device does not say what water it was in. */
const SEA_WATER_DENSITY = 1025;

function readSamples(draft: Draft, profile: Uint8Array, interval: number, depthOf: (pressure: number) => number): void {
  if (interval === 0) return draft.warn('The sample interval is 0, so the samples have no times and are left out');
  for (const stored of slices(profile, SAMPLE_SIZE)) {
    // Some devices send erased memory for the end of a profile, or for all of it.
    if (isFilled(stored, 0xff)) continue;
    if (stored.length < SAMPLE_SIZE) return draft.warn('The profile ends inside a sample');
    const { temperature, pressure } = readFields(SAMPLE, stored);
    draft.add({ time: (draft.samples.length + 1) * interval, depth: depthOf(pressure), temperature });
  }
}

export const parser: Parser = ({ data }, options) => {
  if (data.length < HEADER_SIZE) throw formatError(`Its ${data.length} bytes are too few for a dive`);
  const draft = new Draft();
  const { activity, oxygen, duration, maxPressure, interval, ...recorded } = readFields(SUMMARY, data);
  const start = startOf(data);
  const mode = draft.decode('dive mode', MODES, activity);
  if (!start && !mode) throw formatError('It has neither a valid date nor a known dive mode');

  const { density = SEA_WATER_DENSITY, surfacePressure = recorded.surfacePressure } = options;
  const depthOf = (pressure: number): number => depthAt(pressure, surfacePressure, density);
  readSamples(draft, data.subarray(HEADER_SIZE), interval, depthOf);
  return draft.finish({
    start,
    // The unit depends on the mode, so without one only the samples tell.
    duration: mode ? duration * (mode === 'freedive' ? 1 : 60) : draft.last?.time,
    maxDepth: depthOf(maxPressure),
    mode,
    surfacePressure,
    gases: mode === 'open-circuit' ? [gasOf(oxygen)] : [],
  });
};

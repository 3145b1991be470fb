import {
  addPressure, clockSeconds, converted, decoOf, Draft, field, formatError, gasOf, hundredths, i16le, instant, isFilled,
  readFields, u16le, u32le, wallTime, type DiveMode, type DiveSummary, type Gas, type Parser, type Sample,
  type StartTime
} from '../../../driver/index.js';
import { ZONES } from '../../divesystem/idive/clock.js';
import { BLOCK, BLOCK_SIZE, hasBlock, HEADER_SIZE, KIND, statedSize } from './blocks.js';
import { designOf } from './models.js';

const OPENING = { zone: field(0x0a), mode: field(0x26) };
/** In UTC. */
const STAMP = {
  hour: field(0x0b),
  minute: field(0x0c),
  second: field(0x0d),
  day: field(0x0e),
  month: field(0x0f),
  year: converted(field(0x10), (year) => year + 2000),
};
const SUMMARY = {
  maxDepth: hundredths(field(0x22, u16le)),
  duration: field(0x24, u32le),
  maxTemperature: hundredths(field(0x28, i16le)),
  minTemperature: hundredths(field(0x2a, i16le)),
  averageDepth: hundredths(field(0x32, u16le)),
};
const SAMPLE = {
  time: field(0x04, u32le),
  depth: hundredths(field(0x08, u16le)),
  temperature: hundredths(field(0x0a, i16le)),
  oxygenPercent: field(0x0c),
  stopDepth: hundredths(field(0x0e, u16le)),
  stopTime: field(0x10, u16le),
  noStopTime: field(0x12, u16le),
  pressure: field(0x14, u16le),
  cns: hundredths(field(0x16, u16le)),
};
const GRADIENT_FACTORS = { low: field(0x3c), high: field(0x3b) };

const MODES: Record<number, DiveMode> = { 1: 'open-circuit', 2: 'gauge', 3: 'freedive' };

export function startOf(data: Uint8Array, draft = new Draft()): StartTime | undefined {
  const utc = clockSeconds(readFields(STAMP, data));
  if (utc === undefined) return undefined;
  const offset = draft.decode('time zone', ZONES, OPENING.zone(data));
  return offset === undefined ? instant(utc) : wallTime(utc + offset, offset);
}

function summaryOf(data: Uint8Array, number: number, draft: Draft): DiveSummary {
  const size = statedSize(data, number);
  if (size === undefined) {
    draft.warn('The summary of the dive is damaged, and is left out');
    return {};
  }
  if (size > data.length) draft.warn(`The dive is cut short, at ${data.length} of its ${size} bytes`);
  return readFields(SUMMARY, data, BLOCK_SIZE);
}

/** The offsets of the samples that are undamaged and in order. Erased blocks at the end are padding. */
function soundSamples(data: Uint8Array, number: number, draft: Draft): number[] {
  const offsets: number[] = [];
  let end = data.length - (data.length % BLOCK_SIZE);
  if (statedSize(data, number) === undefined) {
    while (end > HEADER_SIZE && isFilled(data, 0xff, end - BLOCK_SIZE, end)) end -= BLOCK_SIZE;
  }
  for (let at = HEADER_SIZE, time = 0; at < end; at += BLOCK_SIZE) {
    if (!hasBlock(data, at, KIND.sample, number)) draft.warn(`The sample at offset ${at} is damaged, and is left out`);
    else if (SAMPLE.time(data, at) < time) draft.warn(`The sample at offset ${at} goes back in time, and is left out`);
    else {
      time = SAMPLE.time(data, at);
      offsets.push(at);
    }
  }
  return offsets;
}

function sampleAt(data: Uint8Array, at: number): Sample {
  const stopDepth = SAMPLE.stopDepth(data, at);
  return {
    time: SAMPLE.time(data, at),
    depth: SAMPLE.depth(data, at),
    temperature: SAMPLE.temperature(data, at),
    deco: decoOf(stopDepth, (stopDepth > 0 ? SAMPLE.stopTime : SAMPLE.noStopTime)(data, at)),
    cns: SAMPLE.cns(data, at),
  };
}

export const parser: Parser = ({ model, data }) => {
  const draft = new Draft();
  const number = BLOCK.diveNumber(data);
  if (!hasBlock(data, 0, KIND.opening, number)) throw formatError('It does not begin with a sound opening block');
  const summary = summaryOf(data, number, draft);
  const offsets = soundSamples(data, number, draft);

  // There is no list of gases or of settings: each sample repeats those in force.
  const mixes = [...new Set(offsets.map((at) => SAMPLE.oxygenPercent(data, at)))].filter((percent) => percent > 0);
  const gases: Gas[] = mixes.map((percent) => gasOf(percent));
  const withFactors = offsets.find((at) => GRADIENT_FACTORS.low(data, at) + GRADIENT_FACTORS.high(data, at) > 0);
  const { hasTransmitter } = designOf(model);
  for (const at of offsets) {
    const sample = draft.add(sampleAt(data, at));
    const gas = mixes.indexOf(SAMPLE.oxygenPercent(data, at));
    if (gas >= 0) draft.breathe(sample, gas, gases);
    if (hasTransmitter && SAMPLE.pressure(data, at) > 0) addPressure(sample, 0, SAMPLE.pressure(data, at));
  }

  return draft.finish({
    number,
    start: startOf(data, draft),
    ...summary,
    mode: draft.decode('dive mode', MODES, OPENING.mode(data)),
    decoModel: {
      type: 'buhlmann',
      ...(withFactors !== undefined && { gradientFactors: readFields(GRADIENT_FACTORS, data, withFactors) }),
    },
    gases,
  });
};

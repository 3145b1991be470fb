import {
  Draft, formatError, fromFahrenheit, fromFeet, lastOf, readFields, section, toHex, type Parser
} from '../../../driver/index.js';
import { END_MARKER, HEADER, HEADER_SIZE, INTERVAL, startOf } from './format.js';

/** It takes the place of every twelfth depth. */
const PLACEHOLDER = 999;

const fromTenths = (tenths: number): number => tenths / 10;
const METRIC = { depth: fromTenths, temperature: fromTenths };
const IMPERIAL = { depth: fromFeet, temperature: fromFahrenheit };

type Table = (number | undefined)[];

/** Values of three decimal digits, each in half a byte, up to a marker on a whole byte. */
function tableAt(data: Uint8Array, begin: number, name: keyof typeof END_MARKER, draft: Draft): [Table, next: number] {
  const marker = data.indexOf(END_MARKER[name], begin);
  // A dated record that is only cut short has no marker at all behind this place.
  const isCut = marker < 0 && !data.includes(END_MARKER.temperatures, begin) && startOf(data) !== undefined;
  if (marker < 0 && !isCut) throw formatError(`Its ${name} have no end marker`);
  if (isCut) draft.warn('The record breaks off, and its profile is kept as far as it goes');
  const end = isCut ? data.length : marker;
  const digits = toHex(data.subarray(begin, end));
  if (!isCut && digits.length % 3 === 2) throw formatError(`Its ${name} end in the middle of a value`);
  const values = (digits.match(/.../g) ?? []).map((value) => (/^\d+$/.test(value) ? Number(value) : undefined));
  if (values.includes(undefined)) draft.warn(`Some of the ${name} are not decimal numbers, and are left out`);
  return [values, end + 1];
}

/** A placeholder stands for the mean of its neighbours. Before and after the dive is the surface. */
function depthIn(depths: Table, index: number): number | undefined {
  if (depths[index] !== PLACEHOLDER) return depths[index];
  const [before = PLACEHOLDER, after = PLACEHOLDER] = [index - 1, index + 1].map((at) =>
    at in depths ? depths[at] : 0,
  );
  return before === PLACEHOLDER || after === PLACEHOLDER ? undefined : Math.floor((before + after) / 2);
}

export const parser: Parser = ({ data }) => {
  const header = section(data, 0, HEADER_SIZE);
  const { isImperial, maxDepth, duration } = readFields(HEADER, header);
  const units = isImperial ? IMPERIAL : METRIC;
  const draft = new Draft();
  const [depths, next] = tableAt(data, HEADER_SIZE, 'depths', draft);
  const [temperatures] = tableAt(data, next, 'temperatures', draft);
  // The depth that would follow a placeholder at the cut is not the surface's.
  if (next > data.length && lastOf(depths) === PLACEHOLDER) depths.pop();

  for (const index of depths.keys()) {
    const sample = draft.add({ time: (index + 1) * INTERVAL.depth });
    const depth = depthIn(depths, index);
    if (depth !== undefined) sample.depth = units.depth(depth);
    const isDue = sample.time % INTERVAL.temperature === 0;
    const temperature = isDue ? temperatures[sample.time / INTERVAL.temperature] : undefined;
    if (temperature !== undefined) sample.temperature = units.temperature(temperature);
  }
  return draft.finish({
    start: startOf(header),
    duration,
    maxDepth: units.depth(maxDepth),
    mode: 'gauge',
  });
};

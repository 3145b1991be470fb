import {
  Draft, field, flag, formatError, gasOf, readFields, section, u8, wallTime, type Field, type Gas, type Parser,
  type StartTime
} from '../../../driver/index.js';
import { ARCHIMEDE, EDY, HEADER_SIZE, IQ700 } from './seiko-layout.js';

/** Places count in half bytes, the high one first. */
const nibble = (place: number): Field => field(place >> 1, u8, place % 2 === 0 ? 0xf0 : 0x0f);

/** A decimal number. It is NaN if a digit is none, and stays so through any arithmetic, until `known` drops it. */
const digits =
  (place: number, count: number): Field =>
  (data, base) => {
    let value = 0;
    for (let at = place; at < place + count; at++) {
      const digit = nibble(at)(data, base);
      value = digit > 9 ? NaN : 10 * value + digit;
    }
    return value;
  };

const decimal =
  (place: number): Field =>
  (data, base) =>
    digits(place, 3)(data, base) / 10;
const wholeMinutes =
  (place: number): Field =>
  (data) =>
    60 * digits(place, 3)(data);

const startAt = (year: number, month: number, hour: number): Format['start'] => ({
  year: (data) => 2000 + digits(year, 2)(data),
  month: nibble(month),
  day: digits(month + 1, 2),
  hour: digits(hour, 2),
  minute: digits(hour + 2, 2),
});

interface Format {
  start: Record<'year' | 'month' | 'day' | 'hour' | 'minute', Field>;
  averageDepth: Field;
  maxDepth: Field;
  minTemperature: Field;
  duration: Field;
  /** The places of the oxygen percentages. Those that are switched on come first. */
  gases: number[];
  interval: Field;
  sampleGas: Field;
}

const firstGas: Field = () => 0;

const N2ITION3: Format = {
  start: startAt(8, 10, 28),
  averageDepth: decimal(1),
  maxDepth: decimal(5),
  minTemperature: decimal(22),
  duration: wholeMinutes(25),
  gases: [46, 44, 42],
  interval: () => 30,
  sampleGas: field(0, u8, 0x60),
};

const FORMATS: Record<number, Format> = {
  [EDY]: { ...N2ITION3, duration: (data) => 60 * nibble(25)(data) + digits(26, 2)(data), interval: () => 1 },
  [IQ700]: { ...N2ITION3, interval: (data) => (flag(7, 0x40)(data) ? 15 : 30), sampleGas: firstGas },
  [ARCHIMEDE]: {
    start: startAt(2, 5, 25),
    averageDepth: decimal(22),
    maxDepth: decimal(9),
    minTemperature: decimal(45),
    duration: wholeMinutes(29),
    gases: [43],
    interval: () => 30,
    sampleGas: firstGas,
  },
};

const SWITCHED_OFF = 0x0f;
const END_OF_PROFILE = 0xff;
const SAMPLE = { size: 2, depth: decimal(1), isLong: flag(0, 0x80), longSize: 6 };

function known(draft: Draft, what: string, value: number): number | undefined {
  if (!Number.isNaN(value)) return value;
  draft.warn(`The ${what} is no decimal number, and is left out`);
  return undefined;
}

function gasesIn(draft: Draft, format: Format, header: Uint8Array): Gas[] {
  const gases: Gas[] = [];
  for (const place of format.gases) {
    if (nibble(place)(header) === SWITCHED_OFF) break;
    // The first digit may be a ten, for pure oxygen.
    const oxygen = known(draft, 'oxygen percentage', 10 * nibble(place)(header) + digits(place + 1, 1)(header));
    if (oxygen === undefined) break;
    gases.push(gasOf(oxygen));
  }
  return gases;
}

const formatOf = (model: number): Format => FORMATS[model] ?? N2ITION3;

export const startIn = (model: number, header: Uint8Array): StartTime | undefined =>
  wallTime(readFields(formatOf(model).start, header));

export const parser: Parser = ({ model, data }) => {
  const format = formatOf(model);
  const header = section(data, 0, HEADER_SIZE);
  const draft = new Draft();
  const start = startIn(model, header);
  const summary = {
    duration: known(draft, 'duration', format.duration(header)),
    maxDepth: known(draft, 'maximum depth', format.maxDepth(header)),
    averageDepth: known(draft, 'average depth', format.averageDepth(header)),
    minTemperature: known(draft, 'temperature', format.minTemperature(header)),
  };
  if (!start && Object.values(summary).includes(undefined)) {
    throw formatError('There is no dive in it: its header has neither a date nor decimal numbers');
  }

  const gases = gasesIn(draft, format, header);
  const interval = format.interval(header);
  let offset = HEADER_SIZE;
  while (offset + SAMPLE.size <= data.length && u8(data, offset) !== END_OF_PROFILE) {
    const time = (draft.samples.length + 1) * interval;
    const depth = known(draft, 'depth of a sample', SAMPLE.depth(data, offset));
    draft.breathe(draft.add(depth === undefined ? { time } : { time, depth }), format.sampleGas(data, offset), gases);
    offset += SAMPLE.isLong(data, offset) ? SAMPLE.longSize : SAMPLE.size;
  }
  return draft.finish({ start, ...summary, gases });
};

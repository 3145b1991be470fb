import {
  bcd, converted, decoOf, Draft, field, formatError, fromFahrenheit, fromFeet, fromPsi, gasOf, isFilled, readFields,
  slices, toHex, u16le, wallTime, type Field, type Parser, type Sample, type Tank
} from '../../../driver/index.js';
import { checkIsDive, checkIsWhole } from '../common/is-dive.js';
import type { Dating } from '../common/logbook.js';
import { VT_PRO_FORMAT, type Format } from './formats.js';
import { modelNumbered } from './models.js';
import { inOrder, timed, type Stamped } from './timing.js';

const SIZE = { header: 40, sample: 8, footer: 16 };
const STAMP = { minutes: bcd(0), hours: bcd(1, 0x0f) };

const pressureAt = (offset: number): Field => converted(field(offset, u16le, 0x0fff), (steps) => fromPsi(2 * steps));
const BEGIN_PRESSURE = pressureAt(0x26);
const END_PRESSURE = pressureAt(5);

export const startOf: Dating = ({ model, data }) => {
  const { hour, isAfternoon, ...date } = readFields((modelNumbered(model)?.format ?? VT_PRO_FORMAT).date, data);
  return wallTime({ ...date, hour: (hour % 12) + (isAfternoon ? 12 : 0) });
};

function tanksOf(data: Uint8Array, footerAt: number): Tank[] {
  const [beginPressure, endPressure] = [BEGIN_PRESSURE(data), END_PRESSURE(data, footerAt)];
  return beginPressure > 0 || endPressure > 0 ? [{ gas: 0, beginPressure, endPressure }] : [];
}

const storedSamples = (profile: Uint8Array): (Stamped & { stored: Uint8Array })[] =>
  [...slices(profile, SIZE.sample)].flatMap((stored, place) => {
    if (isFilled(stored, 0) || isFilled(stored, 0xff)) return [];
    const { hours, minutes } = readFields(STAMP, stored);
    return [{ at: SIZE.header + place * SIZE.sample, minute: 60 * hours + minutes, stored }];
  });

const sampleOf = (time: number, stored: Uint8Array, { sample, deco }: Format): Sample => ({
  time,
  depth: fromFeet(sample.depth(stored)),
  temperature: fromFahrenheit(sample.temperature(stored)),
  ...(deco && { deco: decoOf(fromFeet(deco.stopDepth(stored)), deco.time(stored)) }),
  vendor: [{ format: 'oceanic-vtpro', data: toHex(stored) }],
});

export const parser: Parser = ({ model, data }) => {
  checkIsWhole(data);
  const footerAt = data.length - SIZE.footer;
  if (footerAt < SIZE.header) throw formatError(`Its ${data.length} bytes are too few for a dive`);
  const draft = new Draft();
  const known = modelNumbered(model);
  if (!known)
    draft.warn(`The model number ${model} is not known, so the dive is read as a VT Pro's, which may be wrong`);
  const format = known?.format ?? VT_PRO_FORMAT;

  const start = startOf({ model, data });
  const all = storedSamples(data.subarray(SIZE.header, footerAt));
  const ordered = inOrder(all, draft);
  if (!start && 2 * ordered.length < all.length) throw formatError('It has neither a valid date nor samples in order');
  for (const [time, { stored }] of timed(ordered, format.interval(data), draft))
    draft.add(sampleOf(time, stored, format));

  const { maxDepth, oxygen } = readFields(format.footer, data, footerAt);
  const dive = draft.finish({
    start,
    duration: draft.last?.time,
    maxDepth: fromFeet(maxDepth),
    gases: [gasOf(oxygen || 21)],
    tanks: tanksOf(data, footerAt),
  });
  checkIsDive(data, dive);
  return dive;
};

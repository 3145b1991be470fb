import {
  converted, Draft, field, flag, formatError, gasOf, readFields, section, tenths, u16le, u8, wallTime, type Parser,
  type StartTime
} from '../../../driver/index.js';
import { HEADER_SIZE, placeOf } from './layout.js';
import { MODELS } from './models.js';

const START = {
  year: converted(field(8), (year) => 2000 + year),
  month: field(9),
  day: field(10),
  hour: field(11),
  minute: field(12),
};
const HEADER = {
  number: field(0x00, u16le),
  sampleCount: field(0x06, u16le),
  freediveInterval: field(0x17),
  oxygen: field(0x19),
  maxDepth: tenths(field(0x20, u16le)),
  minTemperature: field(0x22),
};
const SCUBA_INTERVAL = 20;

const SAMPLE = {
  size: 2,
  depth: tenths(field(0, u16le, 0x07ff)),
  needsStop: flag(1, 0x08),
  ascent: field(0, u16le, 0xc000),
};
/** The lower levels of the ascent indicator show in any ordinary ascent. */
const ASCENT_ALARM = 3;
/** The time at the surface ahead of a freedive. Only its second half tells it from a sample. */
const SURFACE = { size: 4, seconds: field(0), minutes: field(1, u8, 0x07), tag: field(2, u16le) };
const SURFACE_TAG = 0xff00;

export const startIn = (header: Uint8Array): StartTime | undefined => wallTime(readFields(START, header));

export const parser: Parser = ({ model, data }) => {
  const header = section(data, 0, HEADER_SIZE);
  const draft = new Draft();
  const start = startIn(header);
  const place = placeOf(header);
  const size = data.length - HEADER_SIZE;
  if (!place || (size > 0 && size !== place.size)) {
    const trouble = `The header does not describe the ${size} bytes of profile that follow it`;
    // Half a sample means that those behind the damage are out of step.
    if (!start || size % SAMPLE.size !== 0) throw formatError(trouble);
    draft.warn(trouble);
  }
  const { isForFreediving: isFreedive, hasKnownStatus } = MODELS.find(({ number }) => number === model) ?? {};
  const interval = isFreedive ? HEADER.freediveInterval(header) : SCUBA_INTERVAL;
  if (interval === 0) throw formatError('The dive has a sample interval of 0');

  const gases = isFreedive ? [] : [gasOf(HEADER.oxygen(header))];
  const leastAscent = hasKnownStatus ? ASCENT_ALARM : 1;
  let neededStop = false;
  for (let offset = HEADER_SIZE, time = 0; offset + SAMPLE.size <= data.length;) {
    if (offset + SURFACE.size <= data.length && SURFACE.tag(data, offset) === SURFACE_TAG) {
      time += SURFACE.seconds(data, offset) + 60 * SURFACE.minutes(data, offset);
      draft.add({ time, depth: 0 });
      offset += SURFACE.size;
    } else {
      time += interval;
      const depth = SAMPLE.depth(data, offset);
      const ascent = SAMPLE.ascent(data, offset);
      const sample = draft.add(
        ascent >= leastAscent ? { time, depth, events: [{ type: 'ascent', value: ascent }] } : { time, depth },
      );
      draft.breathe(sample, 0, gases);
      const needsStop = hasKnownStatus === true && SAMPLE.needsStop(data, offset);
      if (needsStop || neededStop) sample.deco = { type: needsStop ? 'deco-stop' : 'no-stop' };
      neededStop = needsStop;
      offset += SAMPLE.size;
    }
  }
  return draft.finish({
    number: HEADER.number(header),
    start,
    duration: HEADER.sampleCount(header) * interval,
    maxDepth: HEADER.maxDepth(header),
    minTemperature: HEADER.minTemperature(header),
    gases,
  });
};

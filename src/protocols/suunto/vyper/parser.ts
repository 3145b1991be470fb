import { converted, Draft, field, flag, i8, readFields, u8, wallTime, type Parser } from '../../../driver/index.js';
import { pressureField, tanksOf } from '../common/dated-header.js';
import { addSamples, AIR } from '../common/delta-profile.js';
import { EON_FORMAT, eonParser } from '../common/eon-parser.js';
import { startIn, VYPER_FORMAT } from './layouts.js';
import { SPYDER } from './models.js';

const HEADER = {
  isGauge: flag(4, 0x40),
  /** Each personal setting has three altitude settings. */
  conservatism: converted(field(4, u8, 0x0f), (setting) => Math.floor(setting / 3)),
  beginPressure: pressureField(5),
  oxygen: converted(field(6), (percent) => percent || AIR),
  surfaceTemperature: field(8, i8),
  start: converted(startIn(VYPER_FORMAT), (time) => wallTime(time)),
};
const TRAILER = { minTemperature: field(1, i8), endPressure: pressureField(3) };

const spyderParser: Parser = eonParser({
  start: startIn(EON_FORMAT),
  minTemperature: TRAILER.minTemperature,
});

const vyperParser: Parser = ({ data }) => {
  const draft = new Draft();
  const { isGauge, conservatism, beginPressure, oxygen, surfaceTemperature, start } = readFields(HEADER, data);
  const known = { firstOxygen: isGauge ? undefined : oxygen, isDated: start !== undefined };
  const { trailer, ...sampled } = addSamples(draft, data, VYPER_FORMAT, known);
  const end = trailer && readFields(TRAILER, trailer);
  return draft.finish({
    start,
    ...sampled,
    surfaceTemperature,
    minTemperature: end?.minTemperature,
    mode: isGauge ? 'gauge' : 'open-circuit',
    decoModel: { type: 'rgbm', conservatism },
    tanks: tanksOf(beginPressure, end?.endPressure, isGauge ? undefined : 0),
  });
};

export const parser: Parser = (raw, options) => (raw.model === SPYDER ? spyderParser : vyperParser)(raw, options);

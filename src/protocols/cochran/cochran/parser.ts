import {
  Draft, formatError, gasOf, readFields, section, u16le, u32le, type DiveSummary, type Gas, type Parser
} from '../../../driver/index.js';
import { FORMATS, type Format } from './formats.js';
import { UNFINISHED } from './logbook.js';
import { modelNumbered } from './models.js';
import { readSamples, readTmSamples } from './samples.js';

/** A header has no marker, so only two values like these show that it is none. In metres and seconds. */
const IMPOSSIBLE = { depth: 1000, duration: 24 * 3600 };

/** A Commander writes its gases as the dive ends, so an unfinished one has none. */
function gasesOf(header: Uint8Array, { oxygenAt, heliumAt }: Format): Gas[] {
  if (u16le(header, oxygenAt) === 0xffff) return [];
  const percent = (at: number | undefined, blend: number): number =>
    at === undefined ? 0 : u16le(header, at + 2 * blend) / 256;
  return [0, 1].map((blend) => gasOf(percent(oxygenAt, blend), percent(heliumAt, blend)));
}

export const parser: Parser = ({ model: number, data }) => {
  const model = modelNumbered(number);
  if (!model) throw formatError(`The format of the Cochran model ${number} is not known`);
  const { size, endAt } = model.entry;
  const format = FORMATS[model.format];
  const [header, profile] = [section(data, 0, size), data.subarray(size)];
  const summary: DiveSummary = readFields(format.summary as Required<Format['summary']>, header);
  if ((summary.maxDepth ?? 0) > IMPOSSIBLE.depth && (summary.duration ?? 0) > IMPOSSIBLE.duration) {
    throw formatError(`It is no dive: its header gives a depth of ${summary.maxDepth!.toFixed(0)} m`);
  }

  const draft = new Draft();
  const gases = gasesOf(header, format);
  const isUnfinished = endAt !== undefined && u32le(header, endAt) === UNFINISHED;
  if (isUnfinished) draft.warn('The device never closed this dive, so it has no summary, and its end is a guess');
  if (profile.length > 0 && format.profile) {
    const opening = {
      feet: format.profile.startFeet(header),
      temperature: format.summary.surfaceTemperature(header),
      gases,
      isUnfinished,
    };
    readSamples(draft, profile, format.profile, opening);
  } else if (profile.length > 1) readTmSamples(draft, header, profile, gases);
  return draft.finish({ ...summary, gases });
};

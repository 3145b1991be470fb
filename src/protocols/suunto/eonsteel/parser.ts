import { Draft, field, hasCode, LIMITS, u32le, wallTime, type Parser } from '../../../driver/index.js';
import { Header } from './header.js';
import { Profile } from './profile.js';
import { SAMPLE_PATH, sampleHandler } from './samples.js';
import { SbemReader } from './sbem.js';

/** A record is the time in the file's name, and then the file. */
const RECORD = { start: field(0, u32le), fileAt: 4 };

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  const header = new Header(draft);
  const profile = new Profile(draft);
  const reader = new SbemReader(data.subarray(RECORD.fileAt), draft, (descriptor) =>
    descriptor.path.startsWith(SAMPLE_PATH) ? sampleHandler(profile, descriptor) : header.handlerFor(descriptor),
  );
  try {
    reader.read();
  } catch (error) {
    // The file is written as the dive goes on, so what comes before a break is sound.
    const hasProfile = profile.maxDepth !== undefined && draft.samples.length < LIMITS.samples;
    if (!hasProfile || !hasCode(error, 'data-format')) throw error;
    draft.warn(`The dive is read only up to ${profile.sample.time} s. ${error.message}`);
  }

  const summary = header.summary();
  profile.finish(summary, header.setpoints);
  if (summary.duration === undefined) draft.warn('The dive lacks its closing summary, and may be incomplete');
  return draft.finish({
    start: wallTime(RECORD.start(data)),
    ...summary,
    duration: summary.duration || (draft.last?.time ?? summary.duration),
    maxDepth: summary.maxDepth || (profile.maxDepth ?? summary.maxDepth),
  });
};

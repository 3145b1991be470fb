import { Draft, formatError, gasOf, wallTime, type Deco, type DiveMode, type Parser } from '../../../driver/index.js';
import { linesOf, type LineOf } from './log.js';

const KNOWN_VERSION = 1;
const MODES: DiveMode[] = ['open-circuit', 'freedive'];
const FLAG = { decoStop: 0x20, safetyStop: 0x40 };

const metres = (centimetres: number): number => centimetres / 100;

/** The device logs only whether there is a stop, with no depth and no time. */
const decoIn = (flags: number): Deco => ({
  type: flags & FLAG.decoStop ? 'deco-stop' : flags & FLAG.safetyStop ? 'safety-stop' : 'no-stop',
});

export const parser: Parser = ({ data }) => {
  const [title, begin, ...lines] = linesOf(data);
  if (title?.type !== 'divelog' || begin?.type !== 'dive') {
    throw formatError('It does not begin with the lines "divelog" and "dive"');
  }
  const { version, interval } = title;
  if (interval === 0) throw formatError('Its sample interval is 0');
  const draft = new Draft();
  if (version !== KNOWN_VERSION) draft.warn(`The format version ${version} is not known`);

  let time = 0;
  let end: LineOf<'enddive'> | undefined;
  for (const line of lines) {
    switch (line.type) {
      case 'sample': {
        const { depth, temperature, flags } = line;
        draft.add({ time: (time += interval), depth: metres(depth), temperature, deco: decoIn(flags) });
        break;
      }
      case 'continue':
        for (let left = line.surfaceTime; left >= interval; left -= interval) {
          draft.add({ time: (time += interval), depth: 0 });
        }
        draft.add({ time: (time += interval), depth: metres(line.depth) });
        break;
      case 'enddive':
        end = line;
        break;
      case 'unreadable':
        draft.warn(`Line ${line.lineNumber} is not understood`);
        if (line.keyword === 'sample') time += interval;
        break;
      case 'divelog':
      case 'dive':
        throw formatError(`A second dive begins at line ${line.lineNumber}`);
      case 'endlog':
    }
  }
  if (!end) draft.warn('The dive has no end, and so no duration or greatest depth');

  const mode = draft.decode('dive mode', MODES, begin.mode);
  return draft.finish({
    start: wallTime(Math.max(0, begin.timestamp)),
    duration: end?.duration,
    maxDepth: end && metres(end.maxDepth),
    mode,
    gases: mode === 'open-circuit' ? [gasOf(begin.oxygen)] : [],
  });
};

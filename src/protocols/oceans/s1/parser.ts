import { Draft, formatError, gasOf, type Deco, type DiveMode, type Parser } from '../../../driver/index.js';
import { linesOf, startOf, type LineOf } from './log.js';

const KNOWN_VERSION = 1;
const USUAL_INTERVAL = 10;
const MODES: DiveMode[] = ['open-circuit', 'freedive'];
const FLAG = { decoStop: 0x20, safetyStop: 0x40 };

const metres = (centimetres: number): number => centimetres / 100;

/** The device logs only whether there is a stop, with no depth and no time. */
const decoIn = (flags: number): Deco => ({
  type: flags & FLAG.decoStop ? 'deco-stop' : flags & FLAG.safetyStop ? 'safety-stop' : 'no-stop',
});

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  let [time, interval] = [0, USUAL_INTERVAL];
  let begin: LineOf<'dive'> | undefined;
  let end: LineOf<'enddive'> | undefined;
  for (const line of linesOf(data)) {
    if (line.type === 'dive' && begin) {
      draft.warn(`A second dive begins at line ${line.lineNumber}, and is left out`);
      break;
    }
    switch (line.type) {
      case 'divelog':
        if ((interval = line.interval) === 0) throw formatError('Its sample interval is 0');
        if (line.version !== KNOWN_VERSION) draft.warn(`The format version ${line.version} is not known`);
        break;
      case 'dive':
        begin = line;
        break;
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
        if (line.keyword === 'divelog') throw formatError(`Line ${line.lineNumber} gives no sample interval`);
        draft.warn(`Line ${line.lineNumber} is not understood`);
        if (line.keyword === 'sample') time += interval;
        break;
      case 'endlog':
    }
  }
  if (!begin && !draft.last) throw formatError('It has neither a line "dive" nor a sample');
  if (!begin) draft.warn('The dive has no beginning, and so no date, mode or gas');
  if (!end) draft.warn('The dive has no end, and so no duration or greatest depth');

  const mode = begin && draft.decode('dive mode', MODES, begin.mode);
  return draft.finish({
    number: begin && begin.number > 0 ? begin.number : undefined,
    start: begin && startOf(begin),
    duration: end?.duration,
    maxDepth: end && metres(end.maxDepth),
    mode,
    gases: begin && mode === 'open-circuit' ? [gasOf(begin.oxygen)] : [],
  });
};

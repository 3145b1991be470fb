import { fromUtf8, wallTime, type StartTime } from '../../../driver/index.js';

/** The lines of a log that begin with a keyword, each with the names of its numbers. A sample has no keyword. */
const LINES = {
  dive: ['number', 'mode', 'oxygen', 'timestamp'],
  continue: ['depth', 'surfaceTime'],
  enddive: ['maxDepth', 'duration'],
  endlog: [],
  sample: ['depth', 'temperature', 'flags'],
} as const;

type Keyword = keyof typeof LINES;
type Content =
  | { [Type in Keyword]: { type: Type } & Record<(typeof LINES)[Type][number], number> }[Keyword]
  | { type: 'divelog'; version: number; interval: number }
  /** `keyword` is absent if it is not one that is known. */
  | { type: 'unreadable'; keyword?: Keyword | 'divelog' };

type Line = Content & { text: string; lineNumber: number };
export type LineOf<Type> = Extract<Line, { type: Type }>;

const TITLE = /^divelog v(\d{1,9}), *(\d{1,9})s\/sample/;
const NUMBER = /^\s*[-+]?\d{1,11} *$/;
/** Newer firmware may add to the end of a line. */
const LAST_NUMBER = /^\s*[-+]?\d{1,11}(?!\d)/;

function contentOf(text: string): Content {
  const [, version, interval] = TITLE.exec(text) ?? [];
  if (interval) return { type: 'divelog', version: Number(version), interval: Number(interval) };
  const word = /^[a-z]*/.exec(text)![0];
  if (word === 'divelog') return { type: 'unreadable', keyword: word };
  const keyword = /^[-\d]/.test(text) ? 'sample' : word;
  if (!Object.keys(LINES).includes(keyword)) return { type: 'unreadable' };

  const type = keyword as Keyword;
  const texts = text.slice(word.length).split(',');
  const values = LINES[type].map((name, place, { length }) => {
    const digits = (place < length - 1 ? NUMBER : LAST_NUMBER).exec(texts[place] ?? '');
    return [name, Number(digits?.[0])] as const;
  });
  if (values.some(([, value]) => Number.isNaN(value))) return { type: 'unreadable', keyword: type };
  return { type, ...Object.fromEntries(values) } as Content;
}

/** Reads the list of dives or one dive, which differ only in that the list has no samples. */
export function* linesOf(log: Uint8Array): Generator<Line> {
  const texts = fromUtf8(log).split(/\r\n?|\n/);
  for (const [index, indented] of texts.entries()) {
    const text = indented.trim();
    if (text) yield { ...contentOf(text), text, lineNumber: index + 1 };
  }
}

export const startOf = ({ timestamp }: LineOf<'dive'>): StartTime | undefined => wallTime(Math.max(0, timestamp));

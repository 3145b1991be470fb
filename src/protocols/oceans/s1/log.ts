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
const NUMBER = /^ *-?\d{1,11} *$/;

function contentOf(text: string): Content {
  const [, version, interval] = TITLE.exec(text) ?? [];
  if (interval) return { type: 'divelog', version: Number(version), interval: Number(interval) };
  const word = /^[a-z]*/.exec(text)![0];
  if (word === 'divelog') return { type: 'unreadable', keyword: word };
  const keyword = /^[-\d]/.test(text) ? 'sample' : word;
  if (!Object.hasOwn(LINES, keyword)) return { type: 'unreadable' };

  const type = keyword as Keyword;
  // Newer firmware may add values at the end.
  const values = text.slice(word.length).split(',');
  if (!LINES[type].every((_, place) => NUMBER.test(values[place] ?? ''))) return { type: 'unreadable', keyword: type };
  return { type, ...Object.fromEntries(LINES[type].map((name, place) => [name, Number(values[place])])) } as Content;
}

/** Reads the list of dives or one dive, which differ only in that the list has no samples. */
export function* linesOf(log: Uint8Array): Generator<Line> {
  const texts = new TextDecoder().decode(log).split(/\r\n?|\n/);
  for (const [index, indented] of texts.entries()) {
    const text = indented.trim();
    if (text) yield { ...contentOf(text), text, lineNumber: index + 1 };
  }
}

/** `^`, then perhaps a choice such as `(DS|IX5M)`, then the rest. */
const ANCHORED = /^\^(?:\((?:\?:)?([^()]*)\)(?![?*+{]))?(.*)$/;
const GROUPS = /\([^()]*\)/g;
/** Characters that stand for themselves, as far as the first that may be left out. */
const LITERAL = /^(?:(?:[\w -]|\\\W)(?![?*{]))*/;
const DIGIT = /^\\d(?![?*]|\{0)/;

function startsOf(source: string): string[] {
  if (DIGIT.test(source)) return Array.from({ length: 10 }, (_, digit) => String(digit));
  return [LITERAL.exec(source)![0].replace(/\\(.)/g, '$1')];
}

/**
 * What the names that match a pattern start with, or nothing if that cannot be told. A chooser heeds case where the
 * patterns do not, so each is given as it is written, in capitals and in small letters.
 */
export function namePrefixes({ source }: RegExp): string[] {
  const [, choice = '', rest = ''] = ANCHORED.exec(source) ?? [];
  if (rest.replace(GROUPS, '').includes('|')) return [];
  const starts = choice.split('|').flatMap((option) => startsOf(option + rest));
  if (starts.includes('')) return [];
  return [...new Set(starts.flatMap((start) => [start, start.toUpperCase(), start.toLowerCase()]))];
}

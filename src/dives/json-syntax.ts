import { lastOf } from '../streams/bytes/last-of.js';
/** JSON's grammar, as the kinds of token that may come next: `"` is a string, and `0` any other plain value. */
const NEXT = { value: '{["0', firstItem: '{["0]', name: '"', firstName: '"}', colon: ':' };

const SPACE = /[ \t\r\n]*/y;
const TOKEN =
  /[{}[\]:,]|"[ !#-[\]-\uffff]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[ !#-[\]-\uffff]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** Where a match that begins at `at` ends, which is `at` if there is none. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The index of the first token that cannot be where it is, or else the length of the text. */
function faultIn(text: string): number {
  const closers: string[] = [];
  let expected = NEXT.value;
  for (let at = endOf(SPACE, text, 0); ;) {
    const end = endOf(TOKEN, text, at);
    const kind = '{}[]:,"'.includes(text[at]!) ? text[at]! : '0';
    if (end === at || !expected.includes(kind)) return at;
    if (kind === '{' || kind === '[') {
      closers.push(kind === '{' ? '}' : ']');
      expected = kind === '{' ? NEXT.firstName : NEXT.firstItem;
    } else if (kind === ':') expected = NEXT.value;
    else if (kind === ',') expected = lastOf(closers) === '}' ? NEXT.name : NEXT.value;
    else if (kind === '"' && (expected === NEXT.name || expected === NEXT.firstName)) expected = NEXT.colon;
    else {
      if (kind === lastOf(closers)) closers.pop();
      expected = closers.length > 0 ? `,${lastOf(closers)}` : '';
    }
    at = endOf(SPACE, text, end);
  }
}

function placeOf(text: string, index: number): { line: number; column: number } {
  let [line, lineStart] = [1, 0];
  for (const lineEnd of text.slice(0, index).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = lineEnd.index + lineEnd[0].length;
  }
  return { line, column: index - lineStart + 1 };
}

const LONGEST_EXCERPT = 20;

/** Says where text that `JSON.parse` refused goes wrong. Its own message often has no position. */
export function jsonSyntaxFault(text: string): string {
  const length = text.trimEnd().length;
  if (length === 0) return 'it is empty';
  const index = faultIn(text);
  if (index === text.length) return `it ends too soon, in line ${placeOf(text, length).line}`;
  const { line, column } = placeOf(text, index);
  const [excerpt] = text.slice(index, index + LONGEST_EXCERPT).split(/[\r\n]/);
  return `there is a mistake in line ${line}, column ${column}, at or just before '${excerpt}'`;
}

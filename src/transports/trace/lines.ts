import { slices } from '../../streams/bytes/bytes.js';
import { formatError } from '../../streams/errors.js';
import { decodeText } from '../../streams/bytes/text.js';

/**
 * A log's text or bytes: whole, or in pieces. Pieces are read more than once and never all kept, so an iterable that
 * reads a file afresh each time replays a log of any length in little memory.
 */
export type LogSource = string | Uint8Array | Iterable<Uint8Array | string>;

/** In characters. A line can be a whole log whose line breaks were lost. */
export const LOG_LIMITS = { size: 2 ** 30, line: 32 * 2 ** 20 } as const;

/** What spaces become in a log that was copied from a web page. */
const NO_BREAK_SPACE = '\u00a0';

function piecesOf(source: LogSource): Iterable<Uint8Array | string> {
  if (typeof source === 'string') return [source];
  return source instanceof Uint8Array ? slices(source, 65_536) : source;
}

export function* linesOf(source: LogSource): Generator<string> {
  let unfinished = '';
  let size = 0;
  let afterReturn = false;
  for (const piece of decodeText(piecesOf(source))) {
    if (piece === '') continue;
    if ((size += piece.length) > LOG_LIMITS.size)
      throw formatError(`The log is past the limit of ${LOG_LIMITS.size} bytes`);
    const lines = piece
      .slice(afterReturn && piece[0] === '\n' ? 1 : 0)
      .replaceAll(NO_BREAK_SPACE, ' ')
      .split(/\r\n?|\n/);
    afterReturn = piece.endsWith('\r');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    if (unfinished.length > LOG_LIMITS.line) {
      throw formatError(`This is not a log: it has a line past the limit of ${LOG_LIMITS.line} bytes`);
    }
    yield* lines;
  }
  if (unfinished) yield unfinished;
}

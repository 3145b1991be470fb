import { statSync } from 'node:fs';
import { onFile, piecesOfFile } from '../../files.js';
import { formatError } from '../../streams/errors.js';
import { LOG_LIMITS, type LogSource } from './lines.js';

/** Reads no further than it is asked to, so that what is no log is refused before it fills the memory. */
function remembered(source: Iterator<Uint8Array, undefined>): Iterable<Uint8Array> {
  const pieces: (Uint8Array | undefined)[] = [];
  return {
    *[Symbol.iterator]() {
      for (let index = 0, piece; (piece = pieces[index] ??= source.next().value); index++) yield piece;
    },
  };
}

/** A log on the disk, which a replay reads piece by piece. */
export function logFile(path: string): LogSource {
  const stats = onFile('read', path, () => statSync(path));
  if (stats.size > LOG_LIMITS.size)
    throw formatError(`Cannot read ${path}: it is past the limit of ${LOG_LIMITS.size} bytes`);
  const read = (): Generator<Uint8Array, undefined> => piecesOfFile(path, LOG_LIMITS.size);
  // A pipe or a device can be read only once, and a replay reads its log twice.
  return stats.isFile() || stats.isDirectory() ? { [Symbol.iterator]: read } : remembered(read());
}

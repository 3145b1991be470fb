import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { onFile } from '../../files.js';
import { formatError } from '../../streams/errors.js';
import { LOG_LIMITS, type LogSource } from './lines.js';

const PIECE_SIZE = 65_536;

function* piecesOf(path: string): Generator<Uint8Array> {
  const descriptor = onFile('read', path, () => openSync(path, 'r'));
  try {
    const piece = new Uint8Array(PIECE_SIZE);
    for (let size; (size = onFile('read', path, () => readSync(descriptor, piece))) > 0;) yield piece.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** A log on the disk, which a replay reads piece by piece. */
export function logFile(path: string): LogSource {
  const stats = onFile('read', path, () => statSync(path));
  if (stats.size > LOG_LIMITS.size)
    throw formatError(`Cannot read ${path}: it is past the limit of ${LOG_LIMITS.size} bytes`);
  // A pipe can be read only once, and a replay reads its log twice.
  if (stats.isFIFO() || stats.isSocket()) return onFile('read', path, () => readFileSync(path));
  return { [Symbol.iterator]: () => piecesOf(path) };
}

import { basename } from 'node:path';
import { piecesOfFile, readJson } from '../../files.js';
import { decodeText } from '../../streams/bytes/text.js';
import { isRecordName, MAX_FILE_SIZE } from './record-file.js';

/** How a JSON export begins. Its end is not looked at, since it may be of any size, or still being written. */
const LIST_OF_DIVES = /^\{[^{[]*"dives"\s*:\s*\[/;

/**
 * Whether a file that does not read as a record never was one, as an export that is kept in the logbook's folder. In
 * doubt it is a damaged record.
 */
export function isOtherFile(path: string): boolean {
  try {
    const [text = ''] = decodeText(piecesOfFile(path));
    const head = text.trimStart();
    if (LIST_OF_DIVES.test(head)) return true;
    if (isRecordName(basename(path)) || head.includes('"divestream-record"')) return false;
    return !head.startsWith('{') || !('record' in readJson(path, MAX_FILE_SIZE));
  } catch {
    return false;
  }
}

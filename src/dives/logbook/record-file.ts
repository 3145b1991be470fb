import { sha256 as hashing } from '@noble/hashes/sha2.js';
import { toHex } from '../../streams/bytes/bytes.js';
import { toUtf8 } from '../../streams/bytes/unicode.js';
import { DiveStreamError, formatError } from '../../streams/errors.js';
import { jsonIn } from '../json.js';
import { LIMITS } from '../limits.js';
import { recordFromJson, recordToJson } from '../record-json.js';
import type { DiveRecord } from '../record.js';

const FORMAT = 'divestream-record';
const VERSION = 1;

/** The largest record in hexadecimal, saved as UTF-16, and then some. */
export const MAX_FILE_SIZE = 5 * LIMITS.recordSize;

export type DeviceId = Pick<DiveRecord, 'family' | 'serial'>;

/** `file` is where the record is: its path in a folder, or its name in another storage. */
export type LogbookEntry = { file: string } & (
  { record: DiveRecord; error?: undefined } | { record?: undefined; error: DiveStreamError }
);

/** The SHA-256 of the text followed by the data, in lower-case hexadecimal. */
export type Sha256 = (text: string, data: Uint8Array) => string;

const portable: Sha256 = (text, data) =>
  toHex(hashing.create().update(toUtf8(text)).update(data).digest()).toLowerCase();

/** Over the values, not the text, so that a file which an editor has saved again still checks. */
function checksumOf(record: DiveRecord, sha256: Sha256): string {
  const { family, model, serial, firmware, fingerprint, key, downloadedAt, clock, data } = record;
  const values = [family, model, serial, firmware, fingerprint, key, downloadedAt, clock?.deviceTime, clock?.hostTime];
  return sha256(JSON.stringify(values), data);
}

/** The same for every download of a dive, and different for two dives whatever else they share. */
export const contentId = ({ key, data }: DiveRecord, sha256 = portable): string =>
  sha256(JSON.stringify([key]), data).slice(0, 16);

const nameSafe = (text: string): string => text.replace(/[^a-z0-9]/gi, '_').slice(0, 32);

export const devicePrefix = ({ family, serial }: DeviceId): string => `${nameSafe(family)}-${nameSafe(String(serial))}`;

export const fileNameOf = (record: DiveRecord, sha256 = portable): string =>
  `${devicePrefix(record)}-${nameSafe(record.fingerprint)}-${contentId(record, sha256)}.json`;

export const isRecordName = (name: string): boolean => /^\w+-\w+-\w*-[\da-f]{16}\.json$/i.test(name);

export const encodeRecord = (record: DiveRecord, sha256 = portable): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, sha256: checksumOf(record, sha256), record: recordToJson(record) }, null, 2)}\n`;

function decodeRecord(content: Uint8Array | string, sha256: Sha256): DiveRecord {
  const file = jsonIn(content, 'It');
  if (file.format !== FORMAT) throw formatError('It is not a dive record');
  if (typeof file.version !== 'number') throw formatError('Its "version" is not a number');
  if (file.version !== VERSION) {
    throw new DiveStreamError(
      'unsupported',
      `It is in version ${file.version} of the format, which needs a newer divestream`,
    );
  }
  const record = recordFromJson(file.record);
  if (checksumOf(record, sha256) !== String(file.sha256).toLowerCase())
    throw formatError('It has changed since it was written');
  return record;
}

/** The record that `load` gives, or why it cannot be read. */
export function entryOf(
  file: string,
  load: () => Uint8Array | string | undefined | null,
  sha256 = portable,
): LogbookEntry {
  try {
    const content = load();
    if (content === undefined || content === null) throw formatError('It is not there');
    return { file, record: decodeRecord(content, sha256) };
  } catch (error) {
    if (!(error instanceof DiveStreamError)) throw error;
    return {
      file,
      error: error.message.includes(file) ? error : error.reworded(`Cannot read ${file}: ${error.message}`),
    };
  }
}

/** The names that may be those of records, in order: all, or those of one device. */
export function recordNamesAmong(names: Iterable<string>, device?: DeviceId): string[] {
  const prefix = device ? `${devicePrefix(device)}-` : '';
  const fits = (plain: string): boolean =>
    plain.startsWith(prefix) && plain.endsWith('.json') && !plain.startsWith('.');
  return [...names].filter((name) => fits(name.toLowerCase())).sort();
}

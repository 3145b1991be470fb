import { createHash } from 'node:crypto';
import { jsonIn } from '../../files.js';
import { DiveStreamError, formatError } from '../../streams/errors.js';
import { LIMITS } from '../limits.js';
import { recordFromJson, recordToJson } from '../record-json.js';
import type { DiveRecord } from '../record.js';

const FORMAT = 'divestream-record';
const VERSION = 1;

/** The largest record in hexadecimal, saved as UTF-16, and then some. */
export const MAX_FILE_SIZE = 5 * LIMITS.recordSize;

export type DeviceId = Pick<DiveRecord, 'family' | 'serial'>;

const sha256 = (values: unknown[], data: Uint8Array): string =>
  createHash('sha256').update(JSON.stringify(values)).update(data).digest('hex');

/** Over the values, not the text, so that a file which an editor has saved again still checks. */
const checksumOf = ({
  family,
  model,
  serial,
  firmware,
  fingerprint,
  key,
  downloadedAt,
  clock,
  data,
}: DiveRecord): string =>
  sha256([family, model, serial, firmware, fingerprint, key, downloadedAt, clock?.deviceTime, clock?.hostTime], data);

/** The same for every download of a dive, and different for two dives whatever else they share. */
export const contentId = ({ key, data }: DiveRecord): string => sha256([key], data).slice(0, 16);

const nameSafe = (text: string): string => text.replace(/[^a-z0-9]/gi, '_').slice(0, 32);

export const devicePrefix = ({ family, serial }: DeviceId): string => `${nameSafe(family)}-${nameSafe(String(serial))}`;

export const fileNameOf = (record: DiveRecord): string =>
  `${devicePrefix(record)}-${nameSafe(record.fingerprint)}-${contentId(record)}.json`;

export const isRecordName = (name: string): boolean => /^\w+-\w+-\w*-[\da-f]{16}\.json$/i.test(name);

export const encodeRecord = (record: DiveRecord): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, sha256: checksumOf(record), record: recordToJson(record) }, null, 2)}\n`;

export function decodeRecord(content: Uint8Array): DiveRecord {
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
  if (checksumOf(record) !== String(file.sha256).toLowerCase())
    throw formatError('It has changed since it was written');
  return record;
}

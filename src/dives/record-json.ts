import { fromHex, toHex } from '../streams/bytes/bytes.js';
import { formatError } from '../streams/errors.js';
import { checkRecordSize } from './limits.js';
import type { DiveRecord, RawDive } from './record.js';

export type RecordJson<Record extends RawDive> = Omit<Record, 'data'> & { data: string };

/** A record as `JSON.stringify` can keep it: its bytes become hexadecimal. */
export const recordToJson = <Record extends RawDive>({ data, ...rest }: Record): RecordJson<Record> => ({
  ...rest,
  data: toHex(data),
});

const RAW_FIELDS = { family: 'string', model: 'number', data: 'string' };
const RECORD_FIELDS = {
  serial: 'number',
  firmware: 'number',
  fingerprint: 'string',
  key: 'string',
  downloadedAt: 'string',
};

function requireFields(value: unknown, fields: Record<string, string>): void {
  for (const [name, type] of Object.entries(fields)) {
    if (typeof (value as Record<string, unknown> | null)?.[name] !== type) {
      throw formatError(`This is not a dive record: its "${name}" is not a ${type}`);
    }
  }
}

/** Some JSON tools write a date back in a spelling of their own. */
function timeOf({ downloadedAt = '' }: RecordJson<RawDive>): Pick<RawDive, 'downloadedAt'> {
  const time = /(Z|[+-]\d\d:?\d\d)$/i.test(downloadedAt) ? Date.parse(downloadedAt) : NaN;
  return Number.isNaN(time) ? {} : { downloadedAt: new Date(time).toISOString() };
}

/** Reads the `record` of any dive in a JSON export, for `parse`. */
export function rawDiveFromJson(value: unknown): RawDive {
  requireFields(value, RAW_FIELDS);
  const stored = value as RecordJson<RawDive>;
  if (stored.clock !== undefined) requireFields(stored.clock, { deviceTime: 'number', hostTime: 'number' });
  checkRecordSize(stored.data.length / 2);
  try {
    return { ...stored, ...timeOf(stored), data: fromHex(stored.data) };
  } catch {
    throw formatError('This is not a dive record: its "data" is not hexadecimal');
  }
}

/** Reads a downloaded record back from what `recordToJson` gave. */
export function recordFromJson(value: unknown): DiveRecord {
  requireFields(value, RECORD_FIELDS);
  return rawDiveFromJson(value) as DiveRecord;
}

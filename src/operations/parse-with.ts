import type { Dive } from '../dives/dive.js';
import { checkRecordSize } from '../dives/limits.js';
import type { DiveEvent, ParseOptions, RawDive } from '../dives/record.js';
import { driverOf, type Model } from '../driver/family.js';
import { isFilled } from '../streams/bytes/bytes.js';
import { DiveStreamError, formatError, messageOf } from '../streams/errors.js';

/** `parse` with the parser of one model's family, for apps that bundle no other family. */
export function parseWith(model: Model, raw: RawDive, options: ParseOptions = {}): Dive {
  const { parser } = driverOf(model);
  for (const name of ['density', 'surfacePressure'] as const) {
    const value = options[name];
    if (value !== undefined && !(value > 0 && value < Infinity)) {
      throw new DiveStreamError('invalid-argument', `"${name}" must be a positive number, not ${value}`);
    }
  }
  if (raw.family !== model.family) {
    throw new DiveStreamError(
      'invalid-argument',
      `The ${model.name} cannot have made a dive of the family ${raw.family}`,
    );
  }
  checkRecordSize(raw.data.length);
  if (isFilled(raw.data, raw.data[0] ?? 0)) throw formatError('There is no dive in it: it is empty or blank');
  return parser(raw, options);
}

/** Whatever goes wrong in a parser, even a fault of its own, the record is still delivered. */
export function diveEvent<Record extends RawDive>(record: Record, parse: (record: Record) => Dive): DiveEvent<Record> {
  try {
    return { type: 'dive', record, dive: parse(record) };
  } catch (cause) {
    const error =
      cause instanceof DiveStreamError ? cause : new DiveStreamError('data-format', messageOf(cause), { cause });
    return { type: 'dive', record, error };
  }
}

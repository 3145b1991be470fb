import type { Dive } from '../dives/dive.js';
import type { ParseOptions, RawDive } from '../dives/record.js';
import { findFamily } from './lookup.js';
import { parseWith } from './parse-with.js';

/** Decodes a record. It depends on nothing but its arguments, and throws `data-format` if the bytes are no dive. */
export function parse(record: RawDive, options?: ParseOptions): Dive {
  return parseWith(findFamily(record.family).defaultModel, record, options);
}

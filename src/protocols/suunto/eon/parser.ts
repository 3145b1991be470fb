import { converted, field, flag, fromBcd } from '../../../streams/fields.js';
import type { Parser } from '../../family.js';
import { startField } from '../dated-header.js';
import { EON_FORMAT, eonParser } from '../eon-parser.js';

export const parser: Parser = eonParser({
  start: startField(EON_FORMAT, 1985, fromBcd),
  minTemperature: converted(field(1), (value) => value - 40),
  isNitrox: flag(4, 0x80),
});

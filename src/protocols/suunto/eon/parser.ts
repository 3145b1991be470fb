import { converted, field, flag, fromBcd, type Parser } from '../../../driver/index.js';
import { startField } from '../common/dated-header.js';
import { EON_FORMAT, eonParser } from '../common/eon-parser.js';

export const START = startField(EON_FORMAT, 1985, fromBcd);

export const parser: Parser = eonParser({
  start: START,
  minTemperature: converted(field(1), (value) => value - 40),
  isNitrox: flag(4, 0x80),
});

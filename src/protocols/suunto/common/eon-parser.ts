import { Draft, field, wallTime, type CalendarTime, type Field, type Parser } from '../../../driver/index.js';
import { pressureField, tanksOf, type DatedFormat } from './dated-header.js';
import { addSamples, AIR, COMMON_EVENTS } from './delta-profile.js';

export const EON_FORMAT: DatedFormat = {
  headerSize: 11,
  trailerSize: 3,
  startAt: 6,
  codes: { first: 0x7d, last: 0x82 },
  events: { ...COMMON_EVENTS, 0x7d: 'surface', 0x81: 'ascent' },
};

/** Where the Eon and the Spyder differ. */
interface EonDialect {
  start: Field<CalendarTime>;
  /** In the trailer. */
  minTemperature: Field;
  /** Such a dive has its oxygen in place of the tank's pressure. */
  isNitrox?: Field<boolean>;
}

const HEADER = { oxygen: field(5), beginPressure: pressureField(5) };
const END_PRESSURE = pressureField(2);

export const eonParser =
  (dialect: EonDialect): Parser =>
  ({ data }) => {
    const draft = new Draft();
    const isNitrox = dialect.isNitrox?.(data);
    const start = wallTime(dialect.start(data));
    const firstOxygen = isNitrox ? HEADER.oxygen(data) : AIR;
    const { trailer, ...sampled } = addSamples(draft, data, EON_FORMAT, { firstOxygen, isDated: start !== undefined });
    return draft.finish({
      start,
      ...sampled,
      minTemperature: trailer && dialect.minTemperature(trailer),
      tanks: isNitrox ? [] : tanksOf(HEADER.beginPressure(data), trailer && END_PRESSURE(trailer), 0),
    });
  };

import { converted, field, u32be, type Field } from '../../../driver/index.js';

export const HEADER_SIZE = 100;
export const SAMPLE_SIZE = 8;

export const profileSizeOf: Field = converted(field(36, u32be), (samples) => samples * SAMPLE_SIZE);

/** As far as the list of dives has it too. The seconds follow. */
export const START_MINUTE = {
  year: converted(field(2), (year) => 2000 + year),
  month: field(3),
  day: field(4),
  hour: field(5),
  minute: field(6),
};

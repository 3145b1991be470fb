import { converted, field, u32be, type Field } from '../../../driver/index.js';

export const HEADER_SIZE = 100;
export const SAMPLE_SIZE = 8;

export const profileSizeOf: Field = converted(field(36, u32be), (samples) => samples * SAMPLE_SIZE);

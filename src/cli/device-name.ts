import { models, type RawDive } from '../index.js';

/** Products that share a model number cannot be told apart by their records. */
export const deviceName = (record: RawDive): string =>
  models
    .filter(({ family, number }) => family === record.family && number === record.model)
    .map(({ name }) => name)
    .join(' / ');

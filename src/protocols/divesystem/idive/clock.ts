/** The clock counts seconds of UTC from 2008. */
export const EPOCH = Date.UTC(2008, 0, 1) / 1000;

/** The offsets from UTC that the device has, in seconds and in its order. Seac's own models have the same. */
export const ZONES: readonly number[] = [
  -12, -11, -10, -9.5, -9, -8, -7, -6, -5, -4.5, -4, -3.5, -3, -2, -1, 0, 1, 2, 3, 3.5, 4, 4.5, 5, 5.5, 5.75, 6, 6.5, 7,
  8, 8.75, 9, 9.5, 9.75, 10, 10.5, 11, 11.5, 12, 12.75, 13, 13.75, 14,
].map((hours) => hours * 3600);

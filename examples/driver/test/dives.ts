import { bigEndian, bytes } from 'divestream/driver';

const NEW_YEAR = Date.UTC(2026, 0, 1, 9) / 1000;

/** A dive on air on this day of 2026, in water of 24 °C. It sinks by a centimetre every 10 seconds, from 5 m. */
export function diveOn(day: number, count: number): Uint8Array {
  const samples = Array.from({ length: count }, (_, index) => bytes(bigEndian(501 + index, 2), 24));
  const start = bigEndian(NEW_YEAR + (day - 1) * 86_400, 4);
  return bytes(start, 10, 21, bigEndian(500 + count, 2), bigEndian(count, 2), ...samples);
}

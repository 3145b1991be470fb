import type { ModelOptions } from '../../deco/index.js';

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export function minutes(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${twoDigits(whole % 60)}`;
}

export function hours(seconds: number): string {
  if (seconds === Infinity) return 'over a week';
  const whole = Math.round(seconds / 60);
  return `${Math.floor(whole / 60)} h ${twoDigits(whole % 60)} min`;
}

export const percent = (value: number): string => `${Math.round(value)} %`;

export const factors = ({ gradientFactors: { low, high } = { low: 100, high: 100 } }: ModelOptions): string =>
  `${low}/${high}`;

import { DiveStreamError, UNITS, type Gas, type SampleEvent, type UnitSystem } from '../index.js';

export type Quantity = 'depth' | 'temperature' | 'pressure';

export const TIME_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export const SYMBOLS: Record<UnitSystem, Record<Quantity, string>> = {
  metric: { depth: 'm', temperature: '°C', pressure: 'bar' },
  imperial: { depth: 'ft', temperature: '°F', pressure: 'psi' },
};

export function measure(units: UnitSystem, quantity: Quantity, value: number | undefined): string | undefined {
  if (value === undefined) return undefined;
  return `${UNITS[units][quantity](value).toFixed(quantity === 'pressure' ? 0 : 1)} ${SYMBOLS[units][quantity]}`;
}

/** `63:05` */
export const minutes = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** `45 s`, or `52 min` */
export const timeSpan = (seconds: number): string =>
  seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const byteSize = (bytes: number): string =>
  bytes < 1000 ? `${Math.round(bytes)} B` : `${(bytes / 1000).toFixed(1)} kB`;

const percent = (fraction: number): number => Math.round(fraction * 100);

const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

/** A wall time is shown as it stands, whatever the zone of the browser. */
export const dateText = (wallTime: string | undefined): string =>
  wallTime ? DATES.format(new Date(`${wallTime}Z`)) : 'No date';

export function gasText({ oxygen, helium }: Gas): string {
  if (helium > 0) return `Tx ${percent(oxygen)}/${percent(helium)}`;
  return { 21: 'Air', 100: 'Oxygen' }[percent(oxygen)] ?? `EAN${percent(oxygen)}`;
}

export const words = (name: string): string => name.replaceAll('-', ' ');

export const eventText = ({ type, name, phase }: SampleEvent): string =>
  (name ?? words(type)) + (phase ? ` ${phase}s` : '');

const sentence = (text: string): string => text.replace(/(?<![.?!])$/, '.');

export function errorText(error: unknown): string {
  const hint = error instanceof DiveStreamError ? error.hint : undefined;
  return sentence(error instanceof Error ? error.message : String(error)) + (hint ? ` ${hint}` : '');
}

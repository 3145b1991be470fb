import { DiveStreamError, models, parse, shownIn, type Dive, type DiveEvent, type DiveRecord } from '../index.js';
import { gasText, TIME_ZONE } from './format.js';

/** A dive in the list. Its samples are parsed again when it is opened, so thousands of these take little memory. */
export interface Entry {
  type: 'dive';
  record: DiveRecord;
  /** The device that it came from. */
  origin: string;
  /** Absent if the record cannot be parsed. */
  summary?: Pick<Dive, 'duration' | 'maxDepth'> & { wallTime?: string; gases: string; outline: number[] };
}

const OUTLINE_POINTS = 32;

export function parsed(record: DiveRecord): DiveEvent {
  try {
    return { type: 'dive', record, dive: parse(record) };
  } catch (cause) {
    const error = cause instanceof DiveStreamError ? cause : new DiveStreamError('data-format', String(cause));
    return { type: 'dive', record, error };
  }
}

/** The greatest depth in each of a few equal parts of the dive's samples, as a share of the greatest of all. */
function outlineOf({ samples }: Dive): number[] {
  const depths = samples.filter(({ depth }) => depth !== undefined);
  const parts = Array<number>(Math.min(OUTLINE_POINTS, depths.length)).fill(0);
  depths.forEach(({ depth = 0 }, index) => {
    const part = Math.floor((index * parts.length) / depths.length);
    parts[part] = Math.max(parts[part]!, depth);
  });
  const deepest = Math.max(...parts) || 1;
  return parts.map((depth) => depth / deepest);
}

/** Products that share their insides share a number, and a record does not tell them apart. */
export function deviceNameOf({ family, model: number }: DiveRecord): string {
  const candidates = models.filter((model) => model.family === family && model.number === number);
  const only = (names: string[]): string | undefined => (new Set(names).size === 1 ? names[0] : undefined);
  return only(candidates.map(({ name }) => name)) ?? only(candidates.map(({ vendor }) => vendor)) ?? family;
}

export const gasesOf = ({ gases }: Dive): string =>
  gases
    .filter(({ used }) => used !== false)
    .map(gasText)
    .join(', ');

export const entryFor = ({ record, dive }: DiveEvent, origin: string): Entry => ({
  type: 'dive',
  record,
  origin,
  summary: dive && {
    wallTime: dive.start && shownIn(dive.start, TIME_ZONE).wallTime,
    duration: dive.duration,
    maxDepth: dive.maxDepth,
    gases: gasesOf(dive),
    outline: outlineOf(dive),
  },
});

const haveSameBytes = ({ record: a }: Entry, { record: b }: Entry): boolean =>
  a.data.length === b.data.length && a.data.every((byte, index) => byte === b.data[index]);

const startOf = ({ summary }: Entry): string => summary?.wallTime ?? '';

/** Newest first. A dive that came twice is there once, but a key alone does not make two records the same. */
export function inOrder(entries: readonly Entry[]): Entry[] {
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) {
    const namesakes = byKey.get(entry.record.key) ?? [];
    if (!namesakes.some((other) => haveSameBytes(entry, other))) byKey.set(entry.record.key, [...namesakes, entry]);
  }
  return [...byKey.values()].flat().sort((a, b) => Number(startOf(a) < startOf(b)) - Number(startOf(a) > startOf(b)));
}

import { map, scan, type OperatorFunction } from 'rxjs';
import type { Dive, StartTime } from '../dives/dive.js';
import { DiveStreamError } from '../streams/errors.js';
import { analyze, optionsFor } from './analyze.js';
import { DAY } from './checks.js';
import type { Residue } from './diver.js';
import type { DecoOptions } from './follower.js';
import type { DecoState } from './state.js';

export interface DiveAnalysis {
  dive: Dive;
  /** Those given, and else what the dive recorded. */
  options: DecoOptions;
  /** Empty if there is an error. */
  states: DecoState[];
  error?: DiveStreamError;
  /** The seconds since the dive whose tissues this one starts with. */
  surfaceInterval?: number;
  /** Why the tissues may hold more than the states say. */
  warnings: string[];
}

interface History {
  analysis?: DiveAnalysis;
  /** The last dive that has both a start and states. */
  last?: { residue: Residue; end: number };
  /** The start of the last dive that could not be analysed. */
  missed?: number;
}

/** After this long, the slowest compartment keeps under 5 % of its excess. */
const MEMORY = 2 * DAY;

/** `Date.parse` would guess at other spellings, such as 05/10/2025. */
const isoSeconds = (text: string): number => (/^\d{4}-\d\d-\d\d[T ]\d/.test(text) ? Date.parse(text) / 1000 : NaN);

/** NaN if there is no start. */
function startSeconds(start: StartTime | undefined): number {
  if (typeof start !== 'object' || start === null) return NaN;
  return 'instant' in start ? isoSeconds(start.instant) : isoSeconds(`${start.wallTime}Z`) - (start.utcOffset ?? 0);
}

function continued({ last, missed }: History, dive: Dive, given: DecoOptions): History {
  const start = startSeconds(dive.start);
  const after = last && start >= last.end ? { residue: last.residue, surfaceInterval: start - last.end } : undefined;
  const options = optionsFor(dive, given);
  const warnings = [
    Number.isNaN(start) && 'It has no start time in ISO 8601, so no tissue loads are carried into it or out of it',
    last &&
      start < last.end &&
      'It starts before the end of the dive before it, so no tissue loads are carried into it',
    missed !== undefined && start - missed < MEMORY && 'The tissue loads lack a recent dive that could not be analysed',
  ].filter((warning) => typeof warning === 'string');
  try {
    const states = analyze(dive, { ...given, after: last ? after : given.after });
    const residue = states.at(-1)!;
    return {
      analysis: { dive, options, states, warnings, ...(after && { surfaceInterval: after.surfaceInterval }) },
      last: Number.isNaN(start) ? last : { residue, end: start + residue.time },
      missed,
    };
  } catch (error) {
    if (!(error instanceof DiveStreamError)) throw error;
    return { analysis: { dive, options, states: [], error, warnings: [] }, last, missed: start || missed };
  }
}

/** Analyses one diver's dives, oldest first, and carries the tissues across the surface intervals. A dive's error ends nothing. */
export function analyzeSeries(options: DecoOptions = {}): OperatorFunction<Dive, DiveAnalysis> {
  return (dives) =>
    dives.pipe(
      scan((history: History, dive) => continued(history, dive, options), {}),
      map(({ analysis }) => analysis!),
    );
}

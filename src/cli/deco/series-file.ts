import type { Level, PlannedDive, PlannedGas } from '../../deco/index.js';
import { readJson } from '../../files.js';
import { DiveStreamError } from '../../index.js';
import { duration, length, pressure } from './measures.js';
import { plannedGas } from './planned-gas.js';

export interface ScheduledDive extends PlannedDive {
  /** The seconds since the dive before it. */
  surfaceInterval?: number;
}

type Fields = Record<string, unknown>;

const LARGEST_FILE = 2 ** 20;

const malformed = (message: string): DiveStreamError =>
  new DiveStreamError('data-format', message, {
    hint: 'A series looks like {"dives": [{"gas": "ean32", "levels": [{"depth": 30, "minutes": 25}]}]}.',
  });

/** A misspelt field would otherwise give the plan of another dive. */
function fieldsOf(value: unknown, what: string, known: string[]): Fields {
  if (typeof value !== 'object' || value === null) throw malformed(`${what} must be an object`);
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown !== undefined) throw malformed(`${what} has no field "${unknown}", only ${known.join(', ')}`);
  return value as Fields;
}

/** A number is metric whatever the flags say, so that a file has one meaning. Text may name another unit. */
function numberIn(fields: Fields, name: string, read: (text: string) => number, size = 1): number {
  const value = fields[name];
  if (typeof value === 'number' && value >= 0) return value * size;
  if (typeof value !== 'string') throw malformed(`"${name}" must be a number of at least 0`);
  try {
    return read(value);
  } catch (error) {
    throw malformed(`"${name}" cannot be "${value}". ${(error as Error).message}`);
  }
}

const secondsIn = (fields: Fields, name: string): number => numberIn(fields, name, duration, 60);

function listIn(fields: Fields, name: string): unknown[] {
  if (Array.isArray(fields[name])) return fields[name];
  throw malformed(`"${name}" must be a list`);
}

function gasOf(value: unknown): PlannedGas {
  if (typeof value === 'string') return plannedGas(value);
  throw malformed('A gas must be text, as "21/35"');
}

function levelOf(value: unknown): Level {
  const level = fieldsOf(value, 'A level', ['depth', 'minutes']);
  return { depth: numberIn(level, 'depth', (text) => length(text)()), time: secondsIn(level, 'minutes') };
}

function diveOf(value: unknown, index: number): ScheduledDive {
  const known = ['levels', 'gas', 'decoGases', 'travelGas', 'setpoint', 'bailout'];
  const dive = fieldsOf(value, 'It', index === 0 ? known : [...known, 'surfaceMinutes']);
  const { gas = 'air', decoGases, travelGas, setpoint, bailout = false } = dive;
  if (typeof bailout !== 'boolean') throw malformed('"bailout" must be true or false');
  return {
    levels: listIn(dive, 'levels').map(levelOf),
    gas: gasOf(gas),
    decoGases: decoGases === undefined ? [] : listIn(dive, 'decoGases').map(gasOf),
    travelGas: travelGas === undefined ? undefined : gasOf(travelGas),
    setpoint: setpoint === undefined ? undefined : numberIn(dive, 'setpoint', (text) => pressure(text)()),
    bailout,
    surfaceInterval: index === 0 ? undefined : secondsIn(dive, 'surfaceMinutes'),
  };
}

/** Names the dive in a failure. */
export function onDive<T>(index: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DiveStreamError ? error.reworded(`Dive ${index + 1}: ${error.message}`) : error;
  }
}

export function readSeries(path: string): ScheduledDive[] {
  const dives = listIn(fieldsOf(readJson(path, LARGEST_FILE), path, ['dives']), 'dives');
  if (dives.length === 0) throw malformed(`${path} has no dives`);
  return dives.map((dive, index) => onDive(index, () => diveOf(dive, index)));
}

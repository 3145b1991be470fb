import type { Command } from 'commander';
import { concatMap, EMPTY, from, groupBy, lastValueFrom, map, mergeMap, toArray } from 'rxjs';
import {
  analyzeSeries, decompression, parseMix, type DecoState, type DiveAnalysis, type Hazard, type Mix
} from '../../deco/index.js';
import { WORDINGS, type Wording } from '../../deco/wording.js';
import { shownIn, type Dive } from '../../index.js';
import { loggedDives, type LoggedDive } from '../deco/logged-dives.js';
import { modelOptionsOf, NOTICE, withModelFlags, type ModelFlags } from '../deco/settings.js';
import { factors, hours, minutes, percent } from '../deco/text.js';
import { globalsOf } from '../globals.js';
import { table } from '../table.js';
import { fail, harmless, warn } from '../terminal.js';
import { writeOut } from '../writing.js';

interface Options extends ModelFlags {
  gas?: string;
}

const HEADINGS = [
  '#',
  'Start',
  'Interval',
  'GF',
  'Max depth',
  'Max ceiling',
  'Max GF99',
  'Max surface GF',
  'CNS',
  'OTU',
];

const HAZARDS: Record<Hazard, string> = {
  'above-ceiling': 'The diver is above the computed ceiling',
  'low-oxygen': 'The recorded gas has too little oxygen for the depth',
  'high-oxygen': 'The recorded gas has too much oxygen for the depth',
};

function startOf({ start }: Dive, timeZone?: string): string {
  try {
    return start ? harmless(shownIn(start, timeZone).wallTime.replace('T', ' ')) : '';
  } catch {
    // The analysis warns of a start that is no time.
    return '';
  }
}

/** In UTC where the offset is known, since a trip may cross time zones. */
function sortKey({ dive }: LoggedDive): number {
  const offset = (dive.start as { utcOffset?: number } | undefined)?.utcOffset ?? 0;
  return Date.parse(`${startOf(dive).replace(' ', 'T')}Z`) - offset * 1000 || 0;
}

const withGas = (dive: Dive, gas: Mix | undefined): Dive =>
  gas && (dive.gases.length === 0 || dive.mode === 'gauge')
    ? { ...dive, mode: 'open-circuit', gases: [gas], samples: dive.samples.map(({ time, depth }) => ({ time, depth })) }
    : dive;

function cells({ dive, options, states, surfaceInterval }: DiveAnalysis, wording: Wording): string[] {
  const start = startOf(dive, Intl.DateTimeFormat().resolvedOptions().timeZone).slice(0, 16);
  const last = states.at(-1);
  if (!last) return [start, 'not analysed', ...HEADINGS.slice(3).map(() => '')];
  const highest = (of: (state: DecoState) => number): number =>
    states.reduce((most, state) => Math.max(most, of(state)), 0);
  return [
    start,
    surfaceInterval === undefined ? '' : hours(surfaceInterval),
    factors(options),
    wording.depth(highest(({ depth }) => depth)),
    wording.depth(highest(({ ceiling }) => ceiling)),
    percent(highest(({ gradientFactor }) => gradientFactor)),
    percent(highest(({ surfaceGradientFactor }) => surfaceGradientFactor)),
    percent(highest(({ cns }) => cns * 100)),
    last.otu.toFixed(0),
  ];
}

const hazardsIn = (states: DecoState[]): string[] =>
  (Object.keys(HAZARDS) as Hazard[]).flatMap((hazard) => {
    const first = states.find(({ hazards }) => hazards.includes(hazard));
    return first ? [`${HAZARDS[hazard]}, first at ${minutes(first.time)}`] : [];
  });

/** A state at a time, since a long dive's would not fit into one string. */
function writeJson(
  { dive: { start }, options, surfaceInterval, warnings, error, states }: DiveAnalysis,
  index: number,
): void {
  const head = JSON.stringify({ start, options, surfaceInterval, warnings, error }).slice(0, -1);
  writeOut(`${index > 0 ? ',' : ''}\n${head}, "states": [`);
  states.forEach((state, at) => writeOut(`${at > 0 ? ',' : ''}\n${JSON.stringify(state)}`));
  writeOut(']}');
}

async function run(paths: string[], flags: Options, command: Command): Promise<void> {
  const gas = flags.gas === undefined ? undefined : parseMix(flags.gas);
  const options = modelOptionsOf(flags);
  // Bad settings are told once, and not for each dive.
  await lastValueFrom(EMPTY.pipe(decompression(options), toArray()));
  const logged = await lastValueFrom(from(paths).pipe(concatMap(loggedDives), toArray()));
  const rows = [HEADINGS];
  const report = (analysis: DiveAnalysis, index: number): void => {
    const { error, warnings, states } = analysis;
    const named = (text: string): string => `Dive ${index + 1}: ${text}`;
    if (error) fail(error.reworded(named(error.message)));
    if (!globalsOf(command).quiet) [...warnings, ...hazardsIn(states)].map(named).forEach(warn);
    if (flags.json) writeJson(analysis, index);
    else rows.push([String(index + 1), ...cells(analysis, WORDINGS[flags.units ?? 'metric'])]);
  };

  if (flags.json) writeOut(`{"notice": ${JSON.stringify(NOTICE)}, "dives": [`);
  const analyses = from(logged.sort((a, b) => sortKey(a) - sortKey(b))).pipe(
    // Two devices may have logged the same dive, each by its own clock.
    groupBy(({ device }) => device, { element: ({ dive }) => withGas(dive, gas) }),
    mergeMap(analyzeSeries(options)),
  );
  await lastValueFrom(analyses.pipe(map(report), toArray()));
  writeOut(flags.json ? '\n]}\n' : `${NOTICE}\n\n${table(rows)}`);
}

export const addTo = (program: Command): Command =>
  withModelFlags(
    program
      .command('analyze')
      .description('compute the decompression state of logged dives, oldest first')
      .argument('<sources...>', 'logbooks, or JSON files of dives')
      .option('--gas <gas>', 'for dives that do not tell what was breathed: O2/He in percent, air or ean32'),
  ).action(run);

import type { Command } from 'commander';
import { plan, type Plan, type PlanOptions } from '../../deco/index.js';
import { DiveStreamError } from '../../index.js';
import { duration, flow, FOOT, length, pressure, speed, type Measure } from '../deco/measures.js';
import { plannedGas } from '../deco/planned-gas.js';
import { scheduleOf } from '../deco/schedule.js';
import { onDive, readSeries, type ScheduledDive } from '../deco/series-file.js';
import { modelOptionsOf, NOTICE, withModelFlags, type ModelFlags } from '../deco/settings.js';
import { factors, hours } from '../deco/text.js';
import { scaled } from '../quantities.js';
import { warn } from '../terminal.js';
import { writeOut } from '../writing.js';

interface Options
  extends ModelFlags, Partial<Record<'setpoint' | 'descentRate' | 'consumption' | 'decoConsumption', Measure>> {
  depth?: Measure[];
  /** In seconds. */
  time?: number[];
  gas?: string[];
  decoGas?: string[];
  travelGas?: string;
  bailout?: boolean;
}

const DIVE_FLAGS = ['depth', 'time', 'gas', 'decoGas', 'travelGas', 'setpoint', 'bailout'] as const;

const misuse = (message: string): DiveStreamError =>
  new DiveStreamError('invalid-argument', message, {
    hint: 'For example: divestream plan --depth 45 --time 25 --gas 21/35 --deco-gas 50/0 --gf 50/80',
  });

const repeated =
  <T>(read: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, read(text)];

function diveOf({
  depth = [],
  time = [],
  gas = ['air'],
  decoGas,
  travelGas,
  setpoint,
  bailout,
  units,
}: Options): ScheduledDive {
  if (depth.length === 0 || depth.length !== time.length) throw misuse('Give a --depth and a --time for each level');
  if (gas.length > 1) throw misuse('There is one --gas: give the others as --deco-gas or --travel-gas');
  return {
    levels: depth.map((level, index) => ({ depth: level(units), time: time[index]! })),
    gas: plannedGas(gas[0]!, units),
    decoGases: decoGas?.map((text) => plannedGas(text, units)),
    travelGas: travelGas === undefined ? undefined : plannedGas(travelGas, units),
    setpoint: setpoint?.(units),
    bailout,
  };
}

const planSeries = (dives: ScheduledDive[], options: PlanOptions): Plan[] =>
  dives.reduce<Plan[]>((plans, { surfaceInterval = 0, ...dive }, index) => {
    const residue = plans.at(-1);
    return [...plans, onDive(index, () => plan(dive, { ...options, after: residue && { residue, surfaceInterval } }))];
  }, []);

const optionsOf = ({ units, descentRate, consumption, decoConsumption, ...flags }: Options): PlanOptions => ({
  ...modelOptionsOf({ ...flags, units }),
  stopSpacing: units === 'imperial' ? scaled(10, FOOT) : undefined,
  descentRate: descentRate?.(units),
  consumption: consumption?.(units),
  decoConsumption: decoConsumption?.(units),
  units,
});

function run(file: string | undefined, flags: Options): void {
  const isSeries = file !== undefined;
  if (isSeries && DIVE_FLAGS.some((name) => name in flags))
    throw misuse('Describe the dives either in a file or with flags, not both');
  const options = optionsOf(flags);
  const dives = isSeries ? readSeries(file) : [diveOf(flags)];
  const plans = isSeries ? planSeries(dives, options) : [plan(dives[0]!, options)];

  const title = ({ surfaceInterval }: ScheduledDive, index: number): string =>
    `Dive ${index + 1}${surfaceInterval === undefined ? '' : `, after ${hours(surfaceInterval)}`}\n`;
  const schedules = plans.map(
    (result, index) => (isSeries ? title(dives[index]!, index) : '') + scheduleOf(result, flags.units),
  );
  writeOut(
    flags.json
      ? `${JSON.stringify({ notice: NOTICE, ...(isSeries ? { dives: plans } : plans[0]) })}\n`
      : [`${NOTICE}\n${options.table}, GF ${factors(options)}\n`, ...schedules].join('\n'),
  );
  // These bear on safety, so -q does not hide them.
  plans.forEach(({ warnings }, index) =>
    warnings.forEach((text) => warn(isSeries ? `Dive ${index + 1}: ${text}` : text)),
  );
}

export const addTo = (program: Command): Command =>
  withModelFlags(
    program
      .command('plan')
      .description('work out a decompression schedule, for study and not for real dives')
      .argument('[file]', 'a series of dives in JSON, in place of the flags for one')
      .option('--depth <metres>', 'of a level; repeat it and --time for more levels', repeated(length))
      .option('--time <minutes>', 'at that level, with the travel to it', repeated(duration))
      .option(
        '--gas <gas>',
        'O2/He in percent, air or ean32; 21/35:24x232 adds litres and bar (default: air)',
        repeated(String),
      )
      .option(
        '--deco-gas <gas>',
        'a gas for the ascent; it repeats, and 50/0@18 sets the depth of the switch',
        repeated(String),
      )
      .option('--travel-gas <gas>', 'for the shallows, if the bottom gas has too little oxygen')
      .option('--setpoint <bar>', 'dive on closed circuit, with --gas as the diluent', pressure)
      .option('--bailout', 'leave the loop for the deco gases at the end of the last level')
      .option('--descent-rate <m/min>', '(default: 20 m/min)', speed)
      .option('--consumption <l/min>', 'at the surface (default: 20 l/min)', flow)
      .option('--deco-consumption <l/min>', 'the same on the ascent (default: 17 l/min)', flow),
  ).action(run);

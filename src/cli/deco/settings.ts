import { InvalidArgumentError, type Command } from 'commander';
import { parseMix, type ModelOptions, type PlannedGas } from '../../deco/index.js';
import { choice } from '../flags.js';

export const NOTICE = 'For analysis and study only. This is not validated for planning real dives.';

export function decimal(text: string): number {
  if (/^-?(\d+\.?\d*|\.\d+)$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('It must be a number, as 45 or 4.5.');
}

function gradientFactors(text: string): ModelOptions['gradientFactors'] {
  const [, low, high = low] = /^\s*(\d+)\s*(?:\/\s*(\d+)\s*)?$/.exec(text) ?? [];
  if (low === undefined) throw new InvalidArgumentError('It must be low/high in percent, as 50/80.');
  return { low: Number(low), high: Number(high) };
}

const NUMBER = String.raw`\s*(\d+(?:\.\d+)?)\s*`;
const GAS = new RegExp(`^(.*?)(?:@${NUMBER})?(?::${NUMBER}x${NUMBER}(?:-${NUMBER})?)?$`, 'is');

/** `50/0@21:11x200-40` is a mix, the depth of its switch, and a cylinder's litres, bar and reserve. The mix alone will do. */
export function plannedGas(text: string): PlannedGas {
  const [, mix, ...numbers] = GAS.exec(text)!;
  const [switchDepth, volume, pressure, reserve] = numbers.map((number) => (number ? Number(number) : undefined));
  return {
    ...parseMix(mix!),
    switchDepth,
    cylinder: volume === undefined ? undefined : { volume, pressure: pressure!, reserve },
  };
}

export interface ModelFlags extends Pick<
  ModelOptions,
  'altitude' | 'surfacePressure' | 'density' | 'ascentRate' | 'lastStop'
> {
  gf?: ModelOptions['gradientFactors'];
  table?: 'b' | 'c';
  json?: boolean;
}

export const withModelFlags = (command: Command): Command =>
  command
    .option('--gf <low/high>', 'the gradient factors in percent (default: as recorded, else 100/100)', gradientFactors)
    .addOption(choice('--table <letter>', 'ZH-L16B or ZH-L16C (default: c)', ['b', 'c']))
    .option('--altitude <metres>', 'the altitude of the surface', decimal)
    .option('--surface-pressure <bar>', 'in place of an altitude', decimal)
    .option('--density <kg/m3>', 'of the water (default: as recorded, else 1020)', decimal)
    .option('--ascent-rate <m/min>', '(default: 10)', decimal)
    .option('--last-stop <metres>', '(default: 3)', decimal)
    .option('--json', 'write JSON, in metres, seconds, bar and litres')
    .addHelpText('after', `\n${NOTICE}`);

export function modelOptionsOf({
  gf,
  table,
  altitude,
  surfacePressure,
  density,
  ascentRate,
  lastStop,
}: ModelFlags): ModelOptions {
  return {
    gradientFactors: gf,
    table: table === 'b' ? 'ZH-L16B' : 'ZH-L16C',
    altitude,
    surfacePressure,
    density,
    ascentRate,
    lastStop,
  };
}

import { InvalidArgumentError, type Command } from 'commander';
import type { ModelOptions } from '../../deco/index.js';
import type { UnitSystem } from '../../index.js';
import { choice, unitsOption } from '../flags.js';
import { density, length, pressure, speed, type Measure } from './measures.js';

export const NOTICE = 'For analysis and study only. This is not validated for planning real dives.';

function gradientFactors(text: string): ModelOptions['gradientFactors'] {
  const [, low, high = low] =
    /^(?:gf\s*)?(\d+)(?:\s*%)?(?:(?:\s*[-–/:]\s*|\s+)(\d+)(?:\s*%)?)?$/i.exec(text.trim()) ?? [];
  if (low === undefined) throw new InvalidArgumentError('It must be low/high in whole percent, as 50/80.');
  return { low: Number(low), high: Number(high) };
}

export interface ModelFlags extends Partial<
  Record<'altitude' | 'surfacePressure' | 'density' | 'ascentRate' | 'lastStop', Measure>
> {
  gf?: ModelOptions['gradientFactors'];
  table?: 'b' | 'c';
  units?: UnitSystem;
  json?: boolean;
}

export const withModelFlags = (command: Command): Command =>
  command
    .option('--gf <low/high>', 'the gradient factors in percent (default: as recorded, else 100/100)', gradientFactors)
    .addOption(choice('--table <letter>', 'ZH-L16B or ZH-L16C (default: c)', ['b', 'c']))
    .option('--altitude <metres>', 'the altitude of the surface', length)
    .option('--surface-pressure <bar>', 'in place of an altitude', pressure)
    .option('--density <kg/m3>', 'of the water (default: as recorded, else 1020)', density)
    .option('--ascent-rate <m/min>', '(default: 10 m/min)', speed)
    .option('--last-stop <metres>', '(default: 3 m)', length)
    .addOption(unitsOption('imperial shows feet, psi and cubic feet, and takes a number without a unit in them'))
    .option('--json', 'write JSON, always in metres, seconds, bar and litres')
    .addHelpText('after', `\nA number may have its unit, as in 45m, 150ft or 25min.\n${NOTICE}`);

export const modelOptionsOf = ({ gf, table, units, ...measures }: ModelFlags): ModelOptions => ({
  gradientFactors: gf,
  table: table === 'b' ? 'ZH-L16B' : 'ZH-L16C',
  altitude: measures.altitude?.(units),
  surfacePressure: measures.surfacePressure?.(units),
  density: measures.density?.(units),
  ascentRate: measures.ascentRate?.(units),
  lastStop: measures.lastStop?.(units),
});

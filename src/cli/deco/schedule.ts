import { mixName, type GasUse, type Plan, type Segment } from '../../deco/index.js';
import { WORDINGS, type Wording } from '../../deco/wording.js';
import type { UnitSystem } from '../../index.js';
import { table } from '../table.js';
import { ATMOSPHERE } from './measures.js';
import { hours, minutes, percent } from './text.js';

const segmentRow = ({ type, depth, duration, runtime, gas, setpoint }: Segment, wording: Wording): string[] => [
  type,
  wording.depth(depth).padStart(6),
  minutes(duration).padStart(6),
  minutes(runtime).padStart(7),
  mixName(gas) + (setpoint ? ` at ${Number(setpoint.toFixed(3))} bar` : ''),
];

function gasRow({ gas, litres, cylinder }: GasUse, units: UnitSystem): string[] {
  const wording = WORDINGS[units];
  const { symbol } = wording.gasUnit;
  const row = [mixName(gas), `${String(wording.gas(litres, Math.ceil)).padStart(5)} ${symbol}`];
  if (!cylinder) return [...row, ''];
  const { volume, pressure, endPressure, minimumPressure } = cylinder;
  const size =
    units === 'metric' ? Number(volume.toFixed(2)) : wording.gas((volume * pressure) / ATMOSPHERE, Math.round);
  const [start] = wording.pressure(pressure).split(' ');
  const minimum = minimumPressure
    ? `; leave the bottom with at least ${wording.pressure(minimumPressure, Math.ceil)}`
    : '';
  return [...row, `${size} ${symbol} from ${start} to ${wording.pressure(endPressure, Math.floor)}${minimum}`];
}

/** A plan for people. */
export const scheduleOf = (
  { segments, gases, runtime, timeToSurface, cns, otu, noFlyTime }: Plan,
  units: UnitSystem = 'metric',
): string =>
  [
    [['', ' Depth', '  Time', 'Runtime', 'Gas'], ...segments.map((segment) => segmentRow(segment, WORDINGS[units]))],
    [
      ['Runtime', `${minutes(runtime)}, of which ${minutes(timeToSurface)} is the ascent`],
      ['Oxygen', `CNS ${percent(cns * 100)}, ${Math.round(otu)} OTU`],
      ['No-fly', `${hours(noFlyTime)} by the model; the usual advice is 12 to 24 hours or more`],
    ],
    gases.map((use) => gasRow(use, units)),
  ]
    .map(table)
    .join('\n');

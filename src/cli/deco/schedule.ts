import { mixName, type GasUse, type Plan, type Segment } from '../../deco/index.js';
import { table } from '../table.js';
import { hours, metres, minutes, percent } from './text.js';

const segmentRow = ({ type, depth, duration, runtime, gas, setpoint }: Segment): string[] => [
  type,
  metres(depth).padStart(6),
  minutes(duration).padStart(6),
  minutes(runtime).padStart(7),
  mixName(gas) + (setpoint ? ` at ${setpoint} bar` : ''),
];

function gasRow({ gas, litres, cylinder }: GasUse): string[] {
  const row = [mixName(gas), `${Math.ceil(litres)} l`.padStart(7)];
  if (!cylinder) return [...row, ''];
  const { volume, pressure, endPressure, minimumPressure } = cylinder;
  const minimum = minimumPressure ? `; leave the bottom with at least ${Math.ceil(minimumPressure)} bar` : '';
  return [...row, `${volume} l from ${pressure} to ${Math.floor(endPressure)} bar${minimum}`];
}

/** A plan for people. */
export const scheduleOf = ({ segments, gases, runtime, timeToSurface, cns, otu, noFlyTime }: Plan): string =>
  [
    [['', ' Depth', '  Time', 'Runtime', 'Gas'], ...segments.map(segmentRow)],
    [
      ['Runtime', `${minutes(runtime)}, of which ${minutes(timeToSurface)} is the ascent`],
      ['Oxygen', `CNS ${percent(cns * 100)}, ${Math.round(otu)} OTU`],
      ['No-fly', `${hours(noFlyTime)} by the model; the usual advice is 12 to 24 hours or more`],
    ],
    gases.map(gasRow),
  ]
    .map(table)
    .join('\n');

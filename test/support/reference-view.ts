import { shownIn, type Dive } from '../../src/index.js';

/** What a Dive tells beyond the reference. */
const OURS_ALONE = new Set(
  `enabled used name transmitter gradientFactor warnings number surfaceInterval exitLocation beginCns endCns otu
  desaturationTime noFlyTime beginTissues endTissues gasConsumption scrubber batteries battery firmware cells
  surfaceGradientFactor pressureConsumption scrubberTime batteryVoltage batteryCharge`.split(/\s+/),
);
/** The reference has one 0 for both "zero" and "none" in these. */
const ZERO_IS_NONE = new Set(['conservatism', 'value']);

function nearTo(actual, expected) {
  if (typeof actual === 'number') return Math.abs(actual - expected) < 1e-5 ? expected : actual;
  if (Array.isArray(actual)) return actual.map((item, index) => nearTo(item, expected?.[index]));
  if (typeof actual !== 'object') return actual;
  const shared = Object.entries(actual).filter(
    ([name, value]) => !OURS_ALONE.has(name) && !(value === 0 && ZERO_IS_NONE.has(name)),
  );
  return Object.fromEntries(shared.map(([name, value]) => [name, nearTo(value, expected?.[name])]));
}

/** A dive as far as the reference knows of it, with rounding forgiven, ready for `toEqual(expected)`. */
export function seenAsReference(dive: Dive, expected) {
  const described = dive.tanks.filter((tank) => Object.keys(tank).some((name) => name !== 'used'));
  // The reference has no way to leave a duration out, and gives whole seconds.
  return nearTo(
    {
      ...dive,
      start: dive.start && shownIn(dive.start),
      duration: Math.floor(dive.duration ?? 0),
      // The reference reads no mean depth from some headers that have one.
      averageDepth: expected.averageDepth === undefined ? undefined : dive.averageDepth,
      samples: dive.samples.map((sample) => ({ ...sample, mode: undefined, location: undefined })),
      tanks: described,
      sensors: undefined,
    },
    expected,
  );
}

/** A kit's `mend` for a family whose end pressures the reference takes from the last sample, even one at the surface. */
export function endPressuresUnderWater({ samples, tanks }) {
  let depth = 0;
  for (const sample of samples) {
    depth = sample.depth ?? depth;
    if (depth > 0) for (const { tank, pressure } of sample.pressures ?? []) tanks[tank].endPressure = pressure;
  }
}

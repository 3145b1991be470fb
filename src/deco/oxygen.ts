const HARMLESS = 0.5;
export const CNS_HALF_TIME = 90 * 60;

/** NOAA's limits for one exposure, as bar and minutes, extended at both ends. The limit is linear between them. */
const CNS_LIMITS = [
  [HARMLESS, 900],
  [0.6, 720],
  [0.7, 570],
  [0.8, 450],
  [0.9, 360],
  [1, 300],
  [1.1, 240],
  [1.2, 210],
  [1.3, 180],
  [1.4, 150],
  [1.5, 120],
  [1.6, 45],
  [1.65, 7.5],
] as const;
const SECONDS_PAST_THE_TABLE = 400;

/** A stretch of pressures over which the limit, in seconds, is linear. */
interface Band {
  from: number;
  limit: number;
  slope: number;
  /** The integral over the bands below. */
  below: number;
}

const integralIn = ({ from, limit, slope, below }: Band, ppo2: number): number =>
  below + (slope === 0 ? (ppo2 - from) / limit : Math.log(1 + (slope * (ppo2 - from)) / limit) / slope);

const BANDS = CNS_LIMITS.reduce<Band[]>((bands, [from, minutes], index) => {
  const [next, previous] = [CNS_LIMITS[index + 1], bands.at(-1)];
  const limit = next ? minutes * 60 : SECONDS_PAST_THE_TABLE;
  const slope = next ? (next[1] * 60 - limit) / (next[0] - from) : 0;
  return [...bands, { from, limit, slope, below: previous ? integralIn(previous, from) : 0 }];
}, []);

function bandOf(ppo2: number): Band {
  let index = BANDS.length - 1;
  while (BANDS[index]!.from >= ppo2) index--;
  return BANDS[index]!;
}

/** Several times faster than `**`. */
const toFiveSixths = (value: number): number => value / Math.cbrt(Math.sqrt(value));

export const isHarmless = (ppo2: number): boolean => ppo2 <= HARMLESS;

/** `cns` is a share of the limit, and an OTU is a minute at 1 bar. */
type Doses = readonly [cns: number, otu: number];

const NONE: Doses = [0, 0];

function ratesAt(ppo2: number): Doses {
  const { from, limit, slope } = bandOf(ppo2);
  return [1 / (limit + slope * (ppo2 - from)), toFiveSixths(2 * ppo2 - 1) / 60];
}

/** The integrals of the rates over the pressure. */
function integralsAt(ppo2: number): Doses {
  if (isHarmless(ppo2)) return NONE;
  return [integralIn(bandOf(ppo2), ppo2), ((3 / 11) * (2 * ppo2 - 1) * toFiveSixths(2 * ppo2 - 1)) / 60];
}

/** Over a smaller change in bar, the difference of two integrals is mostly rounding. */
const STEADY = 1e-7;

/** Each step begins at the pressure at which the one before it ended, so its integrals are kept. */
const last = { ppo2: HARMLESS, integrals: NONE };

/** The exact mean doses of a second, while the oxygen pressure changes evenly. */
export function meanRates(from: number, to: number): Doses {
  if (isHarmless(from) && isHarmless(to)) return NONE;
  if (Math.abs(to - from) < STEADY) return ratesAt(Math.max(from, to));
  const before = from === last.ppo2 ? last.integrals : integralsAt(from);
  const after = integralsAt(to);
  last.ppo2 = to;
  last.integrals = after;
  return [(after[0] - before[0]) / (to - from), (after[1] - before[1]) / (to - from)];
}

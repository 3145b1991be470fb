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

const cnsIntegral = (ppo2: number): number => (isHarmless(ppo2) ? 0 : integralIn(bandOf(ppo2), ppo2));

const otuIntegral = (ppo2: number): number =>
  isHarmless(ppo2) ? 0 : ((3 / 11) * (2 * ppo2 - 1) * toFiveSixths(2 * ppo2 - 1)) / 60;

/** Each step begins at the pressure at which the one before it ended, so its integral is kept. */
const last = { ppo2: HARMLESS, integral: 0 };

/** Over a smaller change in bar, the difference of two integrals is mostly rounding. */
const STEADY = 1e-7;

/** The share of the limit that a second uses up: its exact mean, while the oxygen pressure changes evenly. */
export function meanCnsRate(from: number, to: number): number {
  const low = Math.min(from, to);
  const high = Math.max(from, to);
  if (isHarmless(high)) return 0;
  const band = bandOf(high);
  const limit = band.limit + band.slope * (high - band.from);
  if (high - low < STEADY) return 1 / limit;
  if (low < band.from) return (cnsIntegral(high) - cnsIntegral(low)) / (high - low);
  return band.slope === 0 ? 1 / limit : -Math.log1p((band.slope * (low - high)) / limit) / (band.slope * (high - low));
}

/** The same in OTU, one of which is a minute at 1 bar. */
export function meanOtuRate(from: number, to: number): number {
  if (isHarmless(from) && isHarmless(to)) return 0;
  if (Math.abs(to - from) < STEADY) return toFiveSixths(2 * Math.max(from, to) - 1) / 60;
  const before = from === last.ppo2 ? last.integral : otuIntegral(from);
  last.ppo2 = to;
  last.integral = otuIntegral(to);
  return (last.integral - before) / (to - from);
}

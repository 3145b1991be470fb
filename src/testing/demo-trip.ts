export interface PlannedDive {
  start: string;
  /** In percent. */
  oxygen: number;
  /** Each is a depth in metres and the minutes spent there. */
  levels: [depth: number, minutes: number][];
}

/** The diver's state, every ten seconds. */
export interface Moment {
  depth: number;
  temperature: number;
  pressure: number;
  noStopMinutes: number;
}

const SAFETY_STOP: [number, number] = [5, 3];

// prettier-ignore
export const DEMO_TRIP: PlannedDive[] = [
  { start: '2025-10-13T09:12:00', oxygen: 21, levels: [[14, 18], [10, 15], [7, 10], SAFETY_STOP] },
  { start: '2025-10-13T13:47:00', oxygen: 32, levels: [[22, 12], [16, 14], [9, 16], SAFETY_STOP] },
  { start: '2025-10-14T07:58:00', oxygen: 28, levels: [[34, 7], [24, 6], [14, 10], [8, 12], SAFETY_STOP] },
  { start: '2025-10-14T11:36:00', oxygen: 32, levels: [[26, 14], [18, 10], [10, 14], SAFETY_STOP] },
  { start: '2025-10-14T18:41:00', oxygen: 32, levels: [[12, 25], [8, 24], SAFETY_STOP] },
  { start: '2025-10-15T08:20:00', oxygen: 30, levels: [[29, 15], [19, 7], [11, 11], SAFETY_STOP] },
  { start: '2025-10-15T12:05:00', oxygen: 32, levels: [[18, 20], [12, 16], [7, 14], SAFETY_STOP] },
];

const SAMPLES_PER_MINUTE = 6;
/** In metres per sample. */
const [DESCENT, ASCENT] = [2.6, 1.3];

function depthsOf({ levels }: PlannedDive): number[] {
  const depths: number[] = [];
  let depth = 0;
  for (const [level, minutes] of [...levels, [0, 0] as const]) {
    while (depth !== level)
      depths.push((depth = level > depth ? Math.min(level, depth + DESCENT) : Math.max(level, depth - ASCENT)));
    for (let tick = 0; tick < minutes * SAMPLES_PER_MINUTE; tick++) {
      // The reef is not flat.
      depths.push(level * (1 + 0.05 * Math.sin(tick / 9) + 0.02 * Math.sin(tick / 2.3)));
    }
  }
  return depths;
}

/** Believable values for a demonstration. The no-stop time comes from a single tissue, and is no guide to diving. */
export function simulate(plan: PlannedDive): Moment[] {
  const [halfTime, tolerated, litresPerMinute, tankLitres] = [27, 1.85, 15, 12];
  let pressure = 205;
  let tissue = 0.79;
  return depthsOf(plan).map((depth) => {
    const ambient = 1 + depth / 10;
    const inspired = ambient * (1 - plan.oxygen / 100);
    pressure -= (litresPerMinute * ambient) / tankLitres / SAMPLES_PER_MINUTE;
    tissue += (inspired - tissue) * (1 - 2 ** (-1 / SAMPLES_PER_MINUTE / halfTime));
    const left = inspired > tolerated ? halfTime * Math.log2((inspired - tissue) / (inspired - tolerated)) : 99;
    return {
      depth,
      temperature: 28.4 - depth / 9,
      pressure,
      noStopMinutes: Math.max(0, Math.min(99, Math.floor(left))),
    };
  });
}

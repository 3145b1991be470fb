// A sample is stamped with its minute alone. Its second follows from its place among that minute's samples.
import type { Draft } from '../../../driver/index.js';

export interface Stamped {
  /** Its offset in the record. */
  at: number;
  minute: number;
}

/** Leaves out a sample that goes back in time, and one that leaps ahead of the sample after it. */
export function inOrder<T extends Stamped>(samples: T[], draft: Draft): T[] {
  let reached = 0;
  return samples.filter(({ at, minute }, index) => {
    const isStray = minute < reached || (minute > reached + 1 && minute > (samples[index + 1]?.minute ?? minute));
    if (isStray) draft.warn(`The sample at offset ${at} is out of order in time, and is left out`);
    else reached = minute;
    return !isStray;
  });
}

function byMinute<T extends Stamped>(samples: T[]): Map<number, T[]> {
  const groups = new Map<number, T[]>();
  for (const sample of samples) {
    if (!groups.get(sample.minute)?.push(sample)) groups.set(sample.minute, [sample]);
  }
  return groups;
}

/** Gives each sample its time. Without an `interval`, those of one minute are spread evenly over it. */
export function* timed<T extends Stamped>(
  samples: T[],
  interval: number | undefined,
  draft: Draft,
): Generator<[time: number, sample: T]> {
  let previous = 0;
  for (const [minute, group] of byMinute(samples)) {
    if (interval && minute > previous + 1) draft.warn(`The profile has a gap before its minute ${minute}`);
    previous = minute;
    for (const [place, sample] of group.entries()) {
      const second = interval ? (place + 1) * interval : ((place + 1) * 60) / group.length;
      if (second <= 60) yield [60 * minute + Math.round(second), sample];
      else draft.warn(`The sample at offset ${sample.at} is one too many for its minute, and is left out`);
    }
  }
}

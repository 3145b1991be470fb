import { inspiredOxygen, inspiredSource, openCircuit, pureOxygenDepth, type Breathing } from './breathing.js';
import { DAY, invalid, within } from './checks.js';
import { COMPARTMENTS } from './compartments.js';
import type { Model } from './model.js';
import { CNS_HALF_TIME, isHarmless, meanCnsRate, meanOtuRate } from './oxygen.js';
import { loaded, type Loads, type Tissue } from './tissues.js';

/** All that the model knows at one moment. */
export interface Diver {
  readonly time: number;
  readonly depth: number;
  readonly breathing: Breathing;
  readonly loads: Loads;
  readonly cns: number;
  readonly otu: number;
}

/** What a dive leaves in the body. The last state of an analysis is one, and so is a plan. */
export interface Residue {
  readonly tissues: readonly Pick<Tissue, 'nitrogen' | 'helium'>[];
  readonly cns: number;
  readonly otu: number;
}

export interface EarlierDive {
  residue: Residue;
  /** In seconds, on air. */
  surfaceInterval: number;
}

/** The diver at a later time, after an even change of depth. */
export function moved(diver: Diver, depth: number, time: number, model: Model): Diver {
  // The inspired pressures are linear in the depth on either side of this one, but not across it.
  const bend = pureOxygenDepth(diver.breathing, model);
  if ((diver.depth - bend) * (depth - bend) >= 0) return movedEvenly(diver, depth, time, model);
  const bendTime = diver.time + ((time - diver.time) * (bend - diver.depth)) / (depth - diver.depth);
  return movedEvenly(movedEvenly(diver, bend, bendTime, model), depth, time, model);
}

function movedEvenly(diver: Diver, depth: number, time: number, model: Model): Diver {
  const { breathing } = diver;
  const seconds = time - diver.time;
  const from = inspiredOxygen(breathing, diver.depth, model);
  const to = inspiredOxygen(breathing, depth, model);
  const isRecovering = depth === 0 && diver.depth === 0 && isHarmless(to);
  return {
    time,
    depth,
    breathing,
    loads: loaded(diver.loads, breathing, diver.depth, depth, seconds, model),
    cns: isRecovering ? diver.cns * 0.5 ** (seconds / CNS_HALF_TIME) : diver.cns + seconds * meanCnsRate(from, to),
    otu: diver.otu + seconds * meanOtuRate(from, to),
  };
}

export const stayed = (diver: Diver, seconds: number, model: Model): Diver =>
  moved(diver, diver.depth, diver.time + seconds, model);

/** How long a diver stays until the loads pass a test, in whole steps. Infinity if that is past the limit. */
export function timeUntil(
  { loads, breathing, depth }: Diver,
  passes: (loads: Loads) => boolean,
  { step, limit }: { step: number; limit: number },
  model: Model,
): number {
  // One gas may leave while the other enters, so a test can pass for a while only, and bisection would miss that.
  for (let seconds = 0; seconds <= limit; seconds += step) {
    if (passes(loads)) return seconds;
    loads = loaded(loads, breathing, depth, depth, step, model);
  }
  return Infinity;
}

export const surfaceAir = ({ airNitrogen }: Model): Breathing => openCircuit({ oxygen: 1 - airNitrogen, helium: 0 });

/** At the surface at time 0: long used to its pressure, or with what remains of an earlier dive. */
export function beforeDive(earlier: EarlierDive | undefined, model: Model): Diver {
  const breathing = surfaceAir(model);
  const nitrogen = model.airNitrogen * inspiredSource(breathing, 0, model);
  const saturated = { tissues: Array.from({ length: COMPARTMENTS }, () => ({ nitrogen, helium: 0 })), cns: 0, otu: 0 };
  const { residue, surfaceInterval } = earlier ?? { residue: saturated, surfaceInterval: 0 };
  if (residue?.tissues?.length !== COMPARTMENTS)
    throw invalid(`The residue of an earlier dive must have ${COMPARTMENTS} tissues`);
  const surfaced = {
    time: -within('The surface interval in seconds', surfaceInterval, 0),
    depth: 0,
    breathing,
    loads: residue.tissues
      .flatMap(({ nitrogen, helium }) => [nitrogen, helium])
      .map((load) => within('A tissue load', load, 0)),
    cns: within('The CNS share', residue.cns, 0),
    // The limits for these units are daily ones, and a night ends the day.
    otu: surfaceInterval < DAY / 2 ? within('The OTU count', residue.otu, 0) : 0,
  };
  return moved(surfaced, 0, 0, model);
}

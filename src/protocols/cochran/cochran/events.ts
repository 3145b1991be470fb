import { addEvent, hexNumber, type Draft, type Sample, type SampleEvent } from '../../../driver/index.js';

export const CODE = {
  surfaced: 0xa8,
  decoBegins: 0xc5,
  decoEnds: 0xd8,
  fractionMode: 0xe3,
  firstBlend: 0xf3,
  erased: 0xff,
} as const;

/** How far an event moves the ceiling, in feet. */
export const CEILING_STEPS: Readonly<Record<number, number>> = { 0xab: 10, 0xad: -10 };

/** The gas that an event switches to. The deco blend is the second. */
export const BLENDS: Readonly<Record<number, number>> = { [CODE.firstBlend]: 0, 0xcd: 1, 0xef: 1 };

const EVENTS: Readonly<Record<number, SampleEvent>> = {
  [CODE.surfaced]: { type: 'surface', phase: 'begin' },
  0xa9: { type: 'surface', phase: 'end' },
  0xb5: { type: 'air-time', phase: 'begin' },
  0xc1: { type: 'ascent', phase: 'begin' },
  0xe1: { type: 'ascent', phase: 'end' },
  0xc3: { type: 'oxygen-limit' },
  0xcf: { type: 'oxygen-limit', phase: 'begin' },
  0xc4: { type: 'max-depth' },
  0xc7: { type: 'violation', phase: 'begin' },
  0xc8: { type: 'ppo2', phase: 'begin' },
  0xd0: { type: 'workload', phase: 'begin' },
  0xf0: { type: 'workload', phase: 'end' },
  0xd6: { type: 'ceiling', phase: 'begin' },
  0xf6: { type: 'ceiling', phase: 'end' },
};

/** Changes of mode, and warnings of batteries, gas supply and limits, for which a Dive has no event. */
const UNREPORTED = new Set([
  CODE.decoBegins,
  CODE.decoEnds,
  CODE.fractionMode,
  0xbd,
  0xbe,
  0xc0,
  0xc2,
  0xcc,
  0xce,
  0xd3,
  0xe2,
  0xe5,
  0xee,
]);

export function reportEvent(draft: Draft, sample: Sample, code: number): void {
  const event = EVENTS[code];
  if (event) addEvent(sample, { ...event });
  else if (!UNREPORTED.has(code) && !(code in BLENDS)) draft.warn(`The event ${hexNumber(code)} is not known`);
}

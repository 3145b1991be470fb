import { from } from 'rxjs';
import { expect } from 'vitest';
import { decompression, type DecoOptions, type DecoSample, type DecoState, type Plan } from '../../src/deco/index.js';

export function statesOf(samples: DecoSample[], options?: DecoOptions) {
  const states: DecoState[] = [];
  let failure: unknown;
  from(samples)
    .pipe(decompression(options))
    .subscribe({ next: (state) => states.push(state), error: (error) => (failure = error) });
  if (failure) throw failure;
  return states;
}

export const lastState = (samples: DecoSample[], options?: DecoOptions) => statesOf(samples, options).at(-1)!;

/** The states at the start and at the end of each segment of a plan. */
export const flown = ({ segments }: Plan, options?: DecoOptions) =>
  statesOf(
    [{ runtime: 0, depth: 0 }, ...segments].map(({ runtime, depth }, index) => ({
      time: runtime,
      depth,
      ...(index < segments.length && { gas: index, setpoint: segments[index].setpoint ?? 0 }),
    })),
    { ...options, gases: segments.map(({ gas }) => gas) },
  );

export function expectNear(actual: number | number[], expected: number | number[], tolerance: number, name = '') {
  const [values, targets] = [[actual].flat(), [expected].flat()];
  expect(values).toHaveLength(targets.length);
  const errors = values.map((value, index) => (value === targets[index] ? 0 : Math.abs(value - targets[index])));
  expect(Math.max(...errors), `${name} ${values.join()} against ${targets.join()}`).toBeLessThanOrEqual(tolerance);
}

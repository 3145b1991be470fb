import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseMix, plan } from '../../src/deco/index.js';
import { expectNear, flown, statesOf } from './support.js';

const RUNS = { seed: 16, numRuns: 60 };

const whole = (min: number, max: number) => fc.integer({ min, max });
const tenths = (min: number, max: number) => whole(min * 10, max * 10).map((value) => value / 10);
const gas = fc.record({ oxygen: fc.constantFrom(0.18, 0.21), helium: fc.constantFrom(0, 0.2, 0.45) });
const decoGases = fc.subarray(['50/0', 'oxygen'].map(parseMix));
const gradientFactors = fc.record({ low: whole(20, 70), high: whole(70, 100) });
const setpoint = fc.constantFrom(undefined, 0.7, 1.3);

it('slicing a segment changes nothing', () => {
  const segment = fc.record({
    depth: fc.oneof(tenths(0, 70), fc.constant(0)),
    seconds: tenths(1, 900),
    gas: whole(0, 1),
    setpoint: fc.constantFrom(0, 0, 1.3),
    cuts: fc.uniqueArray(whole(1, 999), { maxLength: 6 }),
  });
  const profile = fc.array(segment, { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(profile, gas, gradientFactors, (segments, bottomGas, gradientFactors) => {
      const coarse = [{ time: 0, depth: 0 }];
      const fine = [...coarse];
      for (const { seconds, cuts, ...end } of segments) {
        const { time, depth } = coarse.at(-1)!;
        for (const share of cuts.toSorted((a, b) => a - b).map((cut) => cut / 1000))
          fine.push({ time: time + share * seconds, depth: depth + share * (end.depth - depth) });
        for (const samples of [coarse, fine]) samples.push({ time: time + seconds, ...end });
      }
      const [expected, actual] = [coarse, fine].map((samples) => {
        const state = statesOf(samples, { gases: [bottomGas, parseMix('ean50')], gradientFactors }).at(-1)!;
        const loads = state.tissues.flatMap(({ nitrogen, helium }) => [nitrogen, helium]);
        return [state.ceiling, state.cns, state.otu, state.noStopTime, state.timeToSurface, ...loads];
      });
      expectNear(actual, expected, 1e-6);
    }),
    RUNS,
  );
});

it('with equal gradient factors, a longer or deeper dive never shortens the ascent', () => {
  const dive = fc.record({ gas, decoGases, setpoint });
  const level = fc.record({ depth: tenths(10, 55), time: whole(300, 2400) });
  fc.assert(
    fc.property(dive, level, tenths(0, 5), whole(0, 300), whole(70, 100), (dive, level, deeper, longer, factor) => {
      const ascentOf = (depth: number, time: number) =>
        plan({ ...dive, levels: [{ depth, time }] }, { gradientFactors: { low: factor, high: factor } }).timeToSurface;
      const ascent = ascentOf(level.depth, level.time);
      expect(ascentOf(level.depth, level.time + longer)).toBeGreaterThanOrEqual(ascent);
      expect(ascentOf(level.depth + deeper, level.time)).toBeGreaterThanOrEqual(ascent);
    }),
    RUNS,
  );
});

it('a plan never breaks its own ceiling', () => {
  const levels = fc.array(fc.record({ depth: tenths(4, 60), time: whole(400, 1500) }), { minLength: 1, maxLength: 3 });
  const options = fc.record({ gradientFactors, lastStop: fc.constantFrom(3, 4.5), altitude: fc.constantFrom(0, 1000) });
  fc.assert(
    fc.property(fc.record({ levels, gas, decoGases, setpoint }), options, (dive, options) => {
      const result = plan(dive, options);
      const { low, high } = options.gradientFactors;
      // GF99 is how near the tissues are to the limit; the plan allows a line from its first stop to the surface.
      flown(result, options).forEach(({ time, depth, gradientFactor }) => {
        const stops = result.stops.filter(({ runtime, duration }) => runtime - duration <= time + 1e-5);
        const firstStop = Math.max(0, ...stops.map((stop) => stop.depth));
        const allowed = dive.levels.length > 1 || firstStop === 0 ? high : high + ((low - high) * depth) / firstStop;
        expect(gradientFactor).toBeLessThanOrEqual(allowed + 1e-4);
      });
      const equal = { ...options, gradientFactors: { low: high, high } };
      for (const { depth, ceiling } of flown(plan(dive, equal), equal)) expect(ceiling).toBeLessThan(depth + 1e-4);
    }),
    RUNS,
  );
});

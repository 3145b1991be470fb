import { from, lastValueFrom, map, toArray } from 'rxjs';
import { marbles } from 'rxjs-marbles';
import { describe, expect, it } from 'vitest';
import {
  analyze, analyzeSeries, decompression, equivalentNarcoticDepth, maxOperatingDepth, minOperatingDepth, mixName,
  parseMix
} from '../../src/deco/index.js';
import type { Dive } from '../../src/index.js';
import { expectNear, lastState, statesOf } from './support.js';

/** A bar at the surface and for every 10 m, and dry lungs, so that sums can be done in the head. */
const PLAIN = { surfacePressure: 1, density: 10_000 / 9.80665, waterVapour: 0 };
const [AIR, EAN50, TRIMIX] = ['air', 'ean50', '21/35'].map(parseMix);
const WEEK = 7 * 86_400;

const held = (depth: number, seconds: number, rest = {}) => [
  { time: 0, depth, ...rest },
  { time: seconds, depth },
];

describe('gases', () => {
  it('are read and named as divers write them', () => {
    const names = [' Air', 'EAN32', '32', 'tx 18/45', '50/0', 'O2'].map((text) => mixName(parseMix(text)));
    expect(names).toEqual(['air', 'EAN32', 'EAN32', '18/45', 'EAN50', 'oxygen']);
  });

  it.each([
    ['32%', 0.32, 0],
    ['EANx32', 0.32, 0],
    ['Nitrox 32 %', 0.32, 0],
    ['EAN-36', 0.36, 0],
    ['50% O2', 0.5, 0],
    ['32,5', 0.325, 0],
    ['TMX 21/35', 0.21, 0.35],
    ['trimix 18% O2 / 45% He', 0.18, 0.45],
  ])('include "%s"', (text, oxygen, helium) => expect(parseMix(text)).toEqual({ oxygen, helium }));

  it.each(['21,35', '21-35', '35% He', '60/60', '0/79', '0.32', 'ean101', 'argon', ''])(
    'do not include "%s"',
    (text) => {
      expect(() => parseMix(text)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
    },
  );

  it('have their depths', () => {
    expect(maxOperatingDepth(parseMix('ean28'), PLAIN)).toBeCloseTo(40);
    expect(minOperatingDepth(parseMix('10/70'), PLAIN)).toBeCloseTo(6);
    expect(equivalentNarcoticDepth(parseMix('15/50'), 70, PLAIN)).toBeCloseTo(30);
    expect(equivalentNarcoticDepth(parseMix('ean32'), 30, { ...PLAIN, isOxygenNarcotic: false })).toBeCloseTo(24.43);
  });
});

describe('the operator', () => {
  it(
    'answers each depth as it comes, and starts afresh for each subscriber',
    marbles((m) => {
      const samples = m.cold('a-b-c-|', { a: { time: 0, depth: 5 }, b: { time: 1 }, c: { time: 2, depth: -0.1 } });
      const depths = samples.pipe(
        decompression(),
        map(({ depth }) => depth),
      );
      m.expect(depths).toBeObservable('a---c-|', { a: 5, c: 0 });
      m.expect(depths, '--^--!').toBeObservable('--a', { a: 5 });
      m.expect(samples).toHaveSubscriptions(['^-----!', '--^--!']);
    }),
  );

  it('closes half the gap in a half-time', () => {
    const { tissues, leadingTissue } = lastState(held(10, 240), PLAIN);
    expect([tissues[0].nitrogen, leadingTissue]).toEqual([expect.closeTo(0.79 * 1.5, 9), 0]);
  });

  it('fills a loop with diluent up to its set point, and with oxygen alone near the surface', () => {
    const options = { ...PLAIN, gases: [parseMix('20/40')] };
    const { nitrogen, helium } = lastState(held(30, 3600 * 3, { setpoint: 1.2 }), options).tissues[0];
    expectNear([nitrogen, helium], [1.4, 1.4], 1e-6);
    const shallow = lastState(held(1, 3600 * 3, { setpoint: 1.2 }), options);
    expectNear([shallow.ppo2, shallow.tissues[0].nitrogen], [1.1, 0], 1e-6);
  });

  it('puts a switch with no depth on the way between its neighbours', () => {
    const [without, withDepth] = [undefined, 20].map((depth) =>
      lastState([...held(30, 600), { time: 660, depth, gas: 1 }, { time: 780, depth: 0 }], { gases: [AIR, EAN50] }),
    );
    expect(JSON.parse(JSON.stringify(without))).toMatchObject({ gas: EAN50, tissues: withDepth.tissues });
  });

  it('counts on the deco gases that are switched on', () => {
    const ascentWith = (...others) => lastState(held(45, 1500), { gases: [TRIMIX, ...others] }).timeToSurface;
    expect(ascentWith(EAN50)).toBeLessThan(ascentWith());
    expect(ascentWith({ ...EAN50, enabled: false })).toBe(ascentWith());
  });

  it('names hazards', () => {
    expect(lastState(held(30, 60), { gases: [EAN50] }).hazards).toEqual(['high-oxygen']);
    expect(lastState(held(1, 60), { gases: [parseMix('10/70')] }).hazards).toEqual(['low-oxygen']);
    expect(lastState([...held(40, 1800), { time: 1900, depth: 1 }]).hazards).toEqual(['above-ceiling']);
    expect(lastState(held(0, 60), { altitude: 4000 }).hazards).toEqual([]);
  });

  it.each([
    [[{ time: -1, depth: 1 }], {}, /time of a sample.*not -1/],
    [[{ time: 0, depth: NaN }], {}, /depth of a sample.*not NaN/],
    [[{ time: 5, depth: 1 }, { time: 4 }], {}, /backwards, from 5 s to 4 s/],
    [[{ time: 0, depth: 1, gas: 1 }], {}, /names gas 1/],
    [[{ time: 0, depth: 1, setpoint: NaN }], {}, /set point/],
    [held(1, 10 * WEEK), {}, /no sample for over 30 days/],
    [[], { gases: [{ oxygen: 32, helium: 0 }] }, /fraction of oxygen.*not 32/],
    [[], { gradientFactors: { low: 0.3, high: 0.7 } }, /in percent/],
    [[], { gradientFactors: { low: 90, high: 70 } }, /low gradient factor/],
    [[], { surfacePressure: 1013 }, /surface pressure in bar/],
  ])('refuses %j with %j', (samples, options, message) => expect(() => statesOf(samples, options)).toThrow(message));
});

const diveOf = (fields: Partial<Dive> = {}): Dive => ({
  gases: [AIR],
  tanks: [],
  sensors: [],
  samples: [{ time: 60, depth: 30 }, { time: 90 }, { time: 1200, depth: 30 }, { time: 1800, depth: 0 }],
  ...fields,
});

describe('a logged dive', () => {
  it('starts at the surface, and goes by what it recorded unless told otherwise', () => {
    const gradientFactors = { low: 40, high: 70 };
    const dive = diveOf({
      decoModel: { type: 'buhlmann', gradientFactors },
      water: { type: 'fresh' },
      surfacePressure: 0.9,
    });
    const ceilings = (options) =>
      statesOf([{ time: 0, depth: 0 }, ...dive.samples], options)
        .slice(1)
        .map(({ ceiling }) => ceiling);
    expect(analyze(dive).map(({ ceiling }) => ceiling)).toEqual(
      ceilings({ gradientFactors, density: 1000, surfacePressure: 0.9 }),
    );
    expect(analyze(dive, { altitude: 0 })[1].ceiling).toBe(ceilings({ gradientFactors, density: 1000 })[1]);
  });

  it('leaves the loop with a gas that is no diluent', () => {
    const samples = [{ gas: 1, setpoint: 0.7 }, { ppo2: 1.25 }, { gas: 0, setpoint: 1.3 }, { gas: 1 }].map(
      (sample, time) => ({ time, depth: 30, ...sample }),
    );
    const dive = diveOf({ mode: 'closed-circuit', gases: [AIR, { ...TRIMIX, usage: 'diluent' }], samples });
    expectNear(
      analyze(dive, PLAIN).map(({ ppo2 }) => ppo2),
      [0.7, 1.25, 0.84, 1.3],
      1e-9,
    );
  });

  it.each<Partial<Dive>>([
    { mode: 'freedive' },
    { mode: 'gauge' },
    { mode: 'closed-circuit' },
    { mode: 'semi-closed' },
    { gases: [] },
    { samples: [] },
  ])('is not guessed at with %j', (fields) =>
    expect(() => analyze(diveOf(fields))).toThrow(expect.objectContaining({ code: 'unsupported' })),
  );
});

describe('a series', () => {
  const at = (time: string, fields = {}) => diveOf({ start: { wallTime: `2024-05-01T${time}:00` }, ...fields });
  const analysed = (...dives: Dive[]) => lastValueFrom(from(dives).pipe(analyzeSeries(), toArray()));

  it('is one long profile', async () => {
    const [, second] = await analysed(at('09:00'), at('10:30'));
    const samples = [{ time: 0, depth: 0 }, ...diveOf().samples];
    const whole = lastState([...samples, ...samples.map((sample) => ({ ...sample, time: sample.time + 5400 }))]);
    const values = ({ tissues, cns, otu }) => [cns, otu, ...tissues.map(({ nitrogen }) => nitrogen)];
    expect(second.surfaceInterval).toBe(3600);
    expectNear(values(second.states.at(-1)!), values(whole), 1e-9);
  });

  it('tells where it cannot carry the tissues, and goes on', async () => {
    const results = await analysed(at('09:00'), at('09:10'), diveOf(), at('11:00', { gases: [] }), at('13:00'));
    expect(results.map(({ warnings, error }) => error?.message ?? warnings.join())).toEqual([
      '',
      ...[/starts before/, /no start time/, /what was breathed/, /lack a recent dive/].map((text) =>
        expect.stringMatching(text),
      ),
    ]);
  });
});

import { expect, it } from 'vitest';
import { parseMix, plan, type PlannedDive, type PlanOptions } from '../../src/deco/index.js';
import { flown, lastState } from './support.js';

const PLAIN = { surfacePressure: 1, density: 10_000 / 9.80665 };
const [AIR, EAN32, EAN50, HYPOXIC] = ['air', 'ean32', 'ean50', '10/70'].map(parseMix);

const diveTo = (depth: number, minutes: number, rest: Partial<PlannedDive> = {}): PlannedDive => ({
  levels: [{ depth, time: minutes * 60 }],
  gas: AIR,
  ...rest,
});

it('counts the travel into the time of each level, and the gas by the mean pressure', () => {
  const { segments, gases } = plan(
    {
      gas: AIR,
      levels: [
        { depth: 20, time: 600 },
        { depth: 10, time: 300 },
      ],
    },
    PLAIN,
  );
  expect(segments.map(({ type, depth, runtime }) => `${type} ${depth} ${runtime}`)).toEqual([
    'descent 20 60',
    'level 20 600',
    'ascent 10 660',
    'level 10 900',
    'ascent 0 960',
  ]);
  expect(gases[0].litres).toBeCloseTo(20 * (2 + 9 * 3 + 2.5 + 4 * 2) + 17 * 1.5);
});

it('knows that air at 300 bar is a tenth less than an ideal gas', () => {
  const gas = { ...AIR, cylinder: { volume: 10, pressure: 300 } };
  expect(() => plan(diveTo(20, 60, { gas }))).toThrow(/runs dry: it holds 2[67]\d\d litres/);
});

it('warns of a reserve that is touched, and of too little gas to share', () => {
  const gas = { ...AIR, cylinder: { volume: 12, pressure: 200 } };
  expect(plan(diveTo(20, 15, { gas })).warnings).toEqual([]);
  expect(plan(diveTo(20, 33, { gas })).warnings).toEqual([
    expect.stringMatching(/below its reserve of 50/),
    expect.stringMatching(/to share/),
  ]);
});

it('takes a travel gas down to where the bottom gas can be breathed, and warns without one', () => {
  const { segments, warnings } = plan(diveTo(80, 10, { gas: HYPOXIC, travelGas: EAN32 }));
  expect(segments.slice(0, 2)).toMatchObject([
    { depth: 6, gas: EAN32 },
    { depth: 80, gas: HYPOXIC },
  ]);
  expect([segments.at(-1)!.gas, warnings]).toEqual([EAN32, []]);
  expect(plan(diveTo(80, 10, { gas: HYPOXIC, decoGases: [EAN50] })).warnings).toEqual([
    expect.stringMatching(/At 0 m.*too low/),
  ]);
});

it('stays on the loop unless it fails', () => {
  const dive = diveTo(40, 30, { setpoint: 1.3, decoGases: [AIR, EAN50] });
  expect(plan(dive).gases.map(({ litres }) => litres)).toEqual([0, 0, 0]);
  expect(plan({ ...dive, bailout: true }).gases.map(({ litres }) => litres > 0)).toEqual([false, true, true]);
});

it('makes a repetitive dive longer, and one a week later not', () => {
  const residue = plan(diveTo(30, 30));
  const after = (hours: number) => plan(diveTo(30, 30), { after: { residue, surfaceInterval: hours * 3600 } }).runtime;
  expect(after(1)).toBeGreaterThan(residue.runtime);
  expect(after(168)).toBe(residue.runtime);
});

it('allows a flight in the first minute in which the cabin has no ceiling', () => {
  const result = plan(diveTo(30, 60));
  const ceilingInCabin = (surfaceInterval: number) => {
    const residue = lastState([{ time: 0, depth: 0 }], { after: { residue: flown(result).at(-1)!, surfaceInterval } });
    return lastState([{ time: 0, depth: 0 }], { altitude: 2438, after: { residue, surfaceInterval: 0 } }).ceiling;
  };
  expect([ceilingInCabin(result.noFlyTime - 60) > 0, ceilingInCabin(result.noFlyTime)]).toEqual([true, 0]);
});

it.each<[RegExp, PlannedDive, PlanOptions?]>([
  [/depth of a level.*NaN/, diveTo(NaN, 20)],
  [/time of a level.*-60/, diveTo(20, -1)],
  [/getting there takes 2 min/, diveTo(40, 1)],
  [/at least one level/, { gas: AIR, levels: [] }],
  [/At 40 m, EAN50.*too high/, diveTo(40, 20, { gas: EAN50 })],
  [/EAN50.*too high/, diveTo(40, 20, { decoGases: [{ ...EAN50, switchDepth: 30 }] })],
  [/10\/70.*too low/, diveTo(60, 15, { gas: HYPOXIC })],
  [/never ends: the stop at 12 m/, diveTo(40, 60), { lastStop: 12 }],
  [/No bailout gas can be breathed at 40 m/, diveTo(40, 20, { setpoint: 1.3, bailout: true, decoGases: [EAN50] })],
  [/needs a dive on closed circuit/, diveTo(40, 20, { bailout: true })],
  [/descent rate/, diveTo(40, 20), { descentRate: 0 }],
])('refuses with %s', (message, dive, options) => expect(() => plan(dive, options)).toThrow(message));

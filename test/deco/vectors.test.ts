import { expect, it } from 'vitest';
import { maxOperatingDepth, partialPressures, plan } from '../../src/deco/index.js';
import { describeRealData, realText } from '../support/real-data.js';
import { expectNear, lastState } from './support.js';

const mixOf = ({ o2, he }) => ({ oxygen: o2, helium: he });
const densityOf = (barPerMetre: number) => (barPerMetre * 100_000) / 9.80665;

const optionsOf = (settings) => ({
  table: settings.table.slice(0, 7),
  firstCompartment: settings.table.slice(8),
  gradientFactors: { low: settings.gfLow * 100, high: settings.gfHigh * 100 },
  surfacePressure: settings.surfaceBar,
  density: densityOf(settings.barPerMetre),
  waterVapour: settings.waterVapourBar,
  airNitrogen: settings.initialN2Fraction ?? settings.initialN2Bar / (settings.surfaceBar - settings.waterVapourBar),
  ascentRate: settings.ascentMPerMin,
  finalAscentRate: settings.ascentLast6mMPerMin,
  stopSpacing: settings.stopIntervalM,
  lastStop: settings.lastStopM,
  stopUnit: settings.stopResolutionS,
  switchTime: settings.gasSwitchS,
  leavesEarly: 'ascentStepS' in settings, // Subsurface tries the ascent out, in such steps.
  roundsRuntime: settings.stopsEndOnWholeRuntimeMinute,
  problemTime: settings.problemSolvingMin && settings.problemSolvingMin * 60,
  consumption: settings.bottomSacLPerMin,
  decoConsumption: settings.decoSacLPerMin,
});

function stateOf({ settings, profile }) {
  let [time, depth] = [0, 0];
  const samples = profile.flatMap(({ kind, depthM, seconds }, gas) => [
    { time, depth: kind === 'hold' ? depthM : depth, gas },
    { time: (time += seconds), depth: (depth = depthM) },
  ]);
  return lastState(samples, { ...optionsOf(settings), gases: profile.map(mixOf) });
}

function planOf({ settings, profile }, extraTime = 0) {
  const [descent, hold] = profile;
  const { bottomCylinder: cylinder, decoGases = [] } = settings;
  const dive = {
    levels: [{ depth: descent.depthM, time: descent.seconds + (hold?.seconds ?? 0) + extraTime }],
    gas: { ...mixOf(descent), cylinder: cylinder && { volume: cylinder.volumeL, pressure: cylinder.startBar } },
    // Where the source chose the depths of the switches, the planner must choose the same.
    decoGases: decoGases.map((gas) => ({ ...mixOf(gas), switchDepth: cylinder ? undefined : gas.switchDepthM })),
    setpoint: descent.setpointBar,
    bailout: 'bailoutHoldAtBottomS' in settings,
  };
  return plan(dive, { ...optionsOf(settings), descentRate: (60 * descent.depthM) / descent.seconds });
}

function compare(actual: object, expected: object, toleranceOf: (name: string) => number) {
  for (const [name, value] of Object.entries(expected)) expectNear(actual[name], value, toleranceOf(name), name);
}

function checkState(vector) {
  const state = stateOf(vector);
  const actual = {
    ndlMin: Math.min(99, Math.floor(state.noStopTime / 60)),
    ceilingM: state.ceiling,
    gf99: state.gradientFactor,
    surfaceGf: state.surfaceGradientFactor,
    cnsPercent: state.cns * 100,
    otu: state.otu,
    n2Bar: state.tissues.map(({ nitrogen }) => nitrogen),
    heBar: state.tissues.map(({ helium }) => helium),
  };
  compare(actual, vector.expected, (name) => vector.tolerance[name]);
  compare(actual, vector.independent?.values ?? {}, (name) => (/cns|otu/.test(name) ? 0.005 : 1e-5));
}

function checkSchedule(vector) {
  const { stops, o2FractionAtSecond = {}, ...expected } = vector.expected;
  // The source's 155 bar does not follow from its settings: see docs/decompression.md.
  if (vector.id === 'subsurface-79m-30min-imperial') delete expected.minimumGasBar;
  const result = planOf(vector);
  const actual = {
    runtimeS: result.runtime,
    ttsS: result.timeToSurface,
    ttsAt5S: 'ttsAt5S' in expected && planOf(vector, 300).timeToSurface,
    surfacingN2Bar: result.tissues.map(({ nitrogen }) => nitrogen),
    surfacingHeBar: result.tissues.map(({ helium }) => helium),
    gasSwitchDepthsM: result.segments.filter(({ type }) => type === 'switch').map(({ depth }) => +depth.toFixed(6)),
    minimumGasBar: Math.round(result.gases[0].cylinder?.minimumPressure ?? NaN),
  };
  compare(actual, expected, (name) => vector.tolerance[name]);
  for (const [second, oxygen] of Object.entries(o2FractionAtSecond))
    expect(result.segments.find(({ runtime }) => runtime >= Number(second))!.gas.oxygen).toBe(oxygen);
  for (const depth of stops ? [...stops.map(({ depthM }) => depthM), ...result.stops.map(({ depth }) => depth)] : []) {
    const seconds = result.stops.find((stop) => stop.depth === depth)?.duration ?? 0;
    const wanted = stops.find(({ depthM }) => depthM === depth)?.seconds ?? 0;
    expectNear(seconds, wanted, vector.tolerance.stopSeconds, `the stop at ${depth} m`);
  }
}

function checkGas({ settings, profile: [level], expected, tolerance }) {
  if ('modM' in expected) {
    // That source's rule takes 1 bar at the surface, and 10 m for a bar. Its note says to assert the MOD alone.
    const options = { ppo2: settings.maxPpO2Bar, surfacePressure: 1, density: densityOf(0.1) };
    return expect(Math.floor(maxOperatingDepth(mixOf(settings), options) + 1e-9)).toBe(expected.modM);
  }
  const { ambient, inspired } = partialPressures(mixOf(level), level.depthM, optionsOf(settings));
  const actual = {
    ambientO2Bar: ambient.oxygen,
    ambientN2Bar: ambient.nitrogen,
    inspiredO2Bar: inspired.oxygen,
    inspiredN2Bar: inspired.nitrogen,
  };
  compare(actual, expected, () => tolerance.bar);
}

const CHECKS = {
  ndl: checkState,
  state: checkState,
  schedule: checkSchedule,
  gas: checkGas,
  'no-stop': (vector) => expect(stateOf(vector).noStopTime > 0).toBe(vector.expected.withinNdl),
};

describeRealData('the values of other implementations', () => {
  it.each(Object.keys(CHECKS))('hold for the kind %s', (kind) => {
    const vectors = JSON.parse(realText('deco/vectors.json')).cases.filter(
      (vector) => vector.use === 'assert' && vector.kind === kind,
    );
    expect(vectors).not.toEqual([]);
    for (const vector of vectors) expect.soft(() => CHECKS[kind](vector), vector.id).not.toThrow();
  });
});

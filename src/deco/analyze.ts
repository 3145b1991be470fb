import type { Dive, Gas, Sample } from '../dives/dive.js';
import { DiveStreamError } from '../streams/errors.js';
import { Follower, type DecoOptions, type DecoSample } from './follower.js';
import type { DecoState } from './state.js';

const DENSITIES = { fresh: 1000, salt: 1025 };

const unsupported = (message: string): DiveStreamError => new DiveStreamError('unsupported', message);

/** The options that a dive is analysed with: those given, and else what it recorded. */
export function optionsFor({ gases, decoModel, surfacePressure, water }: Dive, options: DecoOptions = {}): DecoOptions {
  return {
    ...options,
    gases: options.gases ?? gases,
    gradientFactors: options.gradientFactors ?? decoModel?.gradientFactors,
    surfacePressure: options.surfacePressure ?? (options.altitude === undefined ? surfacePressure : undefined),
    density: options.density ?? water?.density ?? (water && DENSITIES[water.type]),
  };
}

/** Devices tell of a bailout only by a gas that is no diluent. The measured oxygen pressure outranks the set point. */
function onLoop(samples: Sample[], gases: readonly Gas[]): DecoSample[] {
  const oxygenOf = ({ ppo2, setpoint }: Sample): number | undefined => ppo2 || setpoint || undefined;
  const firstDiluent = gases.findIndex(({ usage }) => usage === 'diluent');
  let gas = Math.max(0, firstDiluent);
  let oxygen = samples.map(oxygenOf).find(Boolean);
  return samples.map((sample) => {
    gas = sample.gas ?? gas;
    oxygen = oxygenOf(sample) ?? oxygen;
    const isBailedOut = firstDiluent >= 0 && gases[gas]?.usage !== 'diluent';
    if (!isBailedOut && !oxygen)
      throw unsupported('The rebreather recorded neither a set point nor an oxygen pressure');
    return { time: sample.time, depth: sample.depth, gas, setpoint: isBailedOut ? 0 : oxygen };
  });
}

function profileOf({ mode, samples }: Dive, gases: readonly Gas[]): DecoSample[] {
  if (mode === 'semi-closed' && !samples.some(({ ppo2 }) => ppo2))
    throw unsupported('The semi-closed rebreather recorded no oxygen pressure');
  const isLoop = mode === undefined ? samples.some(({ setpoint }) => setpoint) : mode.includes('closed');
  return isLoop ? onLoop(samples, gases) : samples.map(({ time, depth, gas }) => ({ time, depth, gas }));
}

/**
 * The decompression state at each of a dive's samples that has a depth, by the gases, gradient factors, water and surface
 * pressure that it recorded, unless the options give others. It is for analysis and study, and is not validated for real dives.
 */
export function analyze(dive: Dive, options?: DecoOptions): DecoState[] {
  if (dive.mode === 'freedive') throw unsupported('The model does not apply to a freedive');
  if (!dive.samples.some(({ depth }) => depth !== undefined)) throw unsupported('The dive has no depth profile');
  const settings = optionsFor(dive, options);
  if (!settings.gases?.length || (dive.mode === 'gauge' && !options?.gases))
    throw unsupported('The dive does not tell what was breathed');
  const follower = new Follower(settings);
  const profile = profileOf(dive, settings.gases);
  // The first sample often comes some way down.
  follower.follow({ ...profile[0], time: 0, depth: 0 });
  return profile.flatMap((sample) => follower.follow(sample) ?? []);
}

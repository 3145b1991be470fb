import { driverOf, type Family, type Model } from '../driver/family.js';
import type * as builtIn from '../protocols/registry.js';
import { DiveStreamError } from '../streams/errors.js';
import type { Emulator } from '../streams/wire/emulator.js';

type BuiltIn = (typeof builtIn)[keyof typeof builtIn];
type TakingOptions<Each> = Each extends Family<infer Options> ? (options: Options) => void : never;

/** What every emulator takes, and the quirks of single families, which the others ignore. */
export type AnyEmulatorOptions = TakingOptions<BuiltIn> extends (options: infer All) => void ? All : never;

/** A stand-in for a device, to put on a `virtualLink`. */
export function emulate(model: Model, options: AnyEmulatorOptions = {}): Emulator {
  const { emulator } = driverOf(model);
  if (!emulator) throw new DiveStreamError('unsupported', `The family ${model.family} has no emulator`);
  const { transport = model.transports[0] } = options;
  return { kind: transport, ...emulator(model, { ...options, transport }) };
}

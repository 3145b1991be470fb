import type { Observable } from 'rxjs';
import type { Dive } from '../dives/dive.js';
import type { ParseOptions, RawDive } from '../dives/record.js';
import type { ClockTime } from '../dives/time.js';
import { DiveStreamError } from '../streams/errors.js';
import type { DeviceEvent, MemoryEvent } from '../streams/events.js';
import type { Emulator } from '../streams/wire/emulator.js';
import type { Operation, TransportKind, UsbId } from '../streams/wire/link.js';
import type { MemoryBlock, MemoryRange } from '../streams/memory/memory.js';
import type { RetryPolicy, Wire } from '../streams/wire/wire.js';
import type { EmulatorOptions } from './emulation.js';
import type { Listing } from './listing.js';

export type Parser = (raw: RawDive, options: ParseOptions) => Dive;

/** Makes a stand-in for a device of one model. `Options` may add the quirks of one family. */
export type Emulate<Options extends EmulatorOptions = EmulatorOptions> = (model: Model, options: Options) => Emulator;

export type Capability = Exclude<Operation, 'call'> | 'dives-in-dump';

/** How a family's devices are spoken to. An operation that they lack is left out. */
export interface Backend {
  policy: RetryPolicy;
  /** What differs on some kinds of link. */
  policyOn?: Partial<Record<TransportKind, Partial<RetryPolicy>>>;
  /** What the user must do before the device answers. */
  hint: string;
  /** How it lists its dives: `wholeIndex`, `newestFirst` or `oldestFirst`, around a script. */
  download: Listing;
  dump?: (wire: Wire, model: Model) => Observable<DeviceEvent | MemoryEvent>;
  read?: (wire: Wire, model: Model, range: MemoryRange) => Observable<DeviceEvent | MemoryEvent>;
  write?: (wire: Wire, model: Model, block: MemoryBlock, readsBack: boolean) => Observable<DeviceEvent>;
  /** Checks the file, and gives the work of installing it. */
  fwupdate?: (file: Uint8Array, model: Model) => (wire: Wire) => Observable<DeviceEvent>;
  /** A download reads the same memory as a dump, and the emulator takes that as its `memory`. */
  dumpHoldsDives?: boolean;
  /** For what only some of the family's models can do. */
  lacks?: (model: Model, capability: Capability) => boolean;
  /** `now` is to be called as late as can be, and again for a retry. */
  timesync?: (wire: Wire, model: Model, now: () => ClockTime) => Observable<unknown>;
  goodbye?: (wire: Wire, model: Model) => Observable<unknown>;
}

export interface Model {
  readonly vendor: string;
  readonly product: string;
  /** `Vendor Product` */
  readonly name: string;
  readonly family: string;
  /** The model number. Products that share their insides share it. */
  readonly number: number;
  readonly transports: readonly TransportKind[];
  /** Matches the names that it advertises over Bluetooth or IrDA. Models that cannot be told apart share names. */
  readonly advertises?: RegExp;
  /** Its own, or its cable's. */
  readonly usbId?: UsbId;
  /** @internal The family's code, so that an app which imports one family bundles no other. */
  readonly driver: {
    readonly backend: Backend;
    readonly parser: Parser;
    readonly emulator?: Emulate;
    knows(number: number): boolean;
  };
}

export interface Family<Options extends EmulatorOptions = EmulatorOptions> {
  readonly name: string;
  readonly models: readonly Model[];
  /** The model that is meant when only the family is named. */
  readonly defaultModel: Model;
  readonly emulator?: Emulate<Options>;
}

/** @internal Throws `invalid-argument` for what is not a model, as plain JavaScript may pass. */
export function driverOf(model: Model): Model['driver'] {
  if ((model as Partial<Model> | undefined)?.driver?.backend) return model.driver;
  throw new DiveStreamError('invalid-argument', 'That is not a model', {
    hint: 'Take one from findModel, or from the models of a family that defineFamily made. A copy through JSON will not do.',
  });
}

/** Radio links add their own delays: a first answer over BLE has been seen to take 2.5 s. */
const MIN_RADIO_TIMEOUT = 3000;

export function policyFor({ policy, policyOn }: Backend, kind: TransportKind): RetryPolicy {
  const isRadio = kind === 'ble' || kind === 'bluetooth';
  return { ...policy, timeout: Math.max(policy.timeout, isRadio ? MIN_RADIO_TIMEOUT : 0), ...policyOn?.[kind] };
}

export function supports(model: Model, capability: Capability): boolean {
  const { backend } = driverOf(model);
  if (backend.lacks?.(model, capability)) return false;
  if (capability === 'dives-in-dump') return backend.dumpHoldsDives === true && supports(model, 'dump');
  return capability in backend;
}

const LACKS: Record<Capability, string> = {
  download: 'does not let its dives be downloaded',
  dump: 'does not let its memory be dumped',
  read: 'does not let a part of its memory be read',
  write: 'does not let its memory be written',
  timesync: 'does not let its clock be set',
  fwupdate: 'does not let its firmware be updated',
  'dives-in-dump': 'has no memory dump that dives can be taken from',
};

/** Throws `unsupported` unless the model `supports` this. */
export function requireSupport(model: Model, capability: Capability): void {
  if (!supports(model, capability)) throw new DiveStreamError('unsupported', `The ${model.name} ${LACKS[capability]}`);
}

export function backendFor<T extends Capability & keyof Backend>(model: Model, operation: T): NonNullable<Backend[T]> {
  requireSupport(model, operation);
  return model.driver.backend[operation]!;
}

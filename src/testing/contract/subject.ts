import type { EmulatorOptions } from '../../driver/emulation.js';
import { driverOf, policyFor, type Model } from '../../driver/family.js';
import type { DownloadOptions } from '../../operations/download.js';
import { emulate } from '../../operations/emulate.js';
import type { Emulator } from '../../streams/wire/emulator.js';
import type { RetryPolicy } from '../../streams/wire/wire.js';
import type { VirtualLinkOptions } from '../../transports/virtual/virtual.js';
import { downloadFrom, type Trial } from './trial.js';

/** A part of the contract that some protocols cannot meet. */
export type Exemption =
  'lost' | 'cut' | 'noise' | 'doubled' | 'late' | 'verify' | 'pick' | 'skips-held' | 'partial' | 'several-dives';

/** A device for the contract suite to try. Its family must have an emulator. */
export interface ContractSubject {
  model: Model;
  /** The `data` of three or more valid records, newest first. */
  dives: readonly Uint8Array[];
  /** Gives four dives of over 2,000 bytes each, so that the traffic shows which of them were fetched. */
  longDives: () => readonly Uint8Array[];
  /** Whether the protocol reveals a changed byte without `verify`. */
  hasChecksum: boolean;
  /** Passed to the emulator. */
  options?: EmulatorOptions;
  /** What the protocol cannot do, each with the reason. */
  exempt?: Partial<Record<Exemption, string>>;
  /** At how many places each fault is tried. The default is 20, and `Infinity` tries all. */
  samples?: number;
  /** Chooses those places. */
  seed?: string;
  /** Its answers do not say what they answer, so a copy of one can stand in for the next if that is lost. */
  hasUnlabelledAnswers?: boolean;
  /** It tells no serial number, so that each device has 0. */
  hasNoSerial?: boolean;
  hasNoFingerprint?: boolean;
  /** Its memory comes in one transfer, so that no dive is known before the end and a fault repeats it all. */
  sendsWholeMemory?: boolean;
}

/** A subject with its defaults filled in, and with its emulator. */
export interface Device extends ContractSubject {
  samples: number;
  seed: string;
  emulator: Emulator;
  policy: RetryPolicy;
  isOldestFirst: boolean;
  holding: (dives: readonly Uint8Array[]) => Emulator;
  download: (options?: DownloadOptions, link?: VirtualLinkOptions) => Promise<Trial>;
}

/** One promise of the contract. It is given the device, and a download from it without faults. */
export interface Clause {
  name: string;
  /** Any of these exemptions leaves it out. */
  unless?: Exemption[];
  appliesTo?: (subject: ContractSubject) => boolean;
  check: (device: Device, clean: Trial) => Promise<void> | void;
}

export function deviceFor(subject: ContractSubject): Device {
  const { backend } = driverOf(subject.model);
  const { model, samples = 20, seed = model.name } = subject;
  const holding: Device['holding'] = (dives) => emulate(model, { dives, ...subject.options });
  const emulator = holding(subject.dives);
  return {
    ...subject,
    samples,
    seed,
    emulator,
    holding,
    policy: policyFor(backend, emulator.kind!),
    isOldestFirst: backend.download.isOldestFirst,
    download: (options, link) => downloadFrom(model, emulator, options, link),
  };
}

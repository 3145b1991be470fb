import type { Observable } from 'rxjs';
import type { MemoryBlock, MemoryRange, Model, Pairing, ParseOptions, Transport } from '../../src/index.js';
import { emulate, type AnyEmulatorOptions, type ContractSubject, type Exemption } from '../../src/testing/index.js';
import { Dice } from './dice.js';
import { digest } from './fixtures.js';

/** A firmware update or a function of one family, for which the reference has a function of that family. */
export interface Call {
  name: 'fwupdate' | 'call';
  ours(model: Model, transport: Transport): Observable<{ type: string }>;
  /** `invoke` takes a C prototype and the arguments after the device. What this returns is the expected result. */
  theirs(reference: {
    invoke(prototype: string, ...values: unknown[]): void;
    fileOf(data: Uint8Array): string;
  }): unknown;
}

export function operationOf({ operation = 'download' as never }: Case) {
  if (typeof operation === 'string') return operation as 'download' | 'dump' | 'timesync';
  return 'name' in operation ? operation.name : 'data' in operation ? 'write' : 'read';
}

/** A result as the fixtures hold it. */
export const resultText = (value: unknown) =>
  JSON.stringify(value, (_, item) => (item instanceof Uint8Array ? digest(item) : item));

/** A device, and an operation that the reference performs on it for the fixtures. */
export interface Case {
  name: string;
  model: Model;
  /** How many dives it holds. */
  count: number;
  /** About how many samples each has. */
  samples?: number;
  /** Passed to the builder, which otherwise varies these from dive to dive. */
  traits?: Record<string, unknown>;
  options?: AnyEmulatorOptions;
  operation?: 'dump' | 'timesync' | MemoryRange | MemoryBlock | Call;
  parseOptions?: ParseOptions;
  /** How many milliseconds pass for the reference before a device speaks first. It shows in the host time of a clock event. */
  idleTime?: number;
  /** What the host can offer a device that pairs. */
  pairing?: Pairing;
  /** The place of the dive whose fingerprint is given. */
  stopAt?: number;
  /** A variant of the protocol: its whole trace is kept, and the contract suite runs on it. */
  isVariant?: boolean;
  /** It holds more than fits. Only digests of its dives are kept. */
  overflows?: boolean;
  /** Why our conversation is not the reference's, where it is not. */
  departs?: string;
  /** Replaces the kit's value, where the family's transports differ. */
  hasChecksum?: boolean;
  /** Tests of the contract suite that the protocol cannot pass, each with the reason. Its docs page must name them. */
  exempt?: Partial<Record<Exemption, string>>;
}

/** What a family gives the fixtures and the contract suite. It is the default export of its `kit.ts`. */
export interface Kit extends Pick<
  ContractSubject,
  'hasChecksum' | 'hasUnlabelledAnswers' | 'hasNoSerial' | 'hasNoFingerprint' | 'sendsWholeMemory'
> {
  /** Valid dives, newest first. */
  build(dice: Dice, testCase: Case): Uint8Array[];
  cases: Case[];
  /** What real data the family is checked against, for the support table. */
  realData: string;
  /** Whether its emulator takes `deleted`. */
  canDelete: boolean;
  /** Takes a known error of the reference out of its values. The family's docs page names each. */
  mend?(values): void;
  /** Takes out of a conversation the pauses that the reference measures on the real clock. A test of the family checks them. */
  steady?(conversation: string): string;
  /** What differs from eight dives of 120 samples, in the log with which its variants meet their habits. */
  habitLog?: Partial<Case>;
  /** Why its devices have no dive without a date, if they have none. */
  alwaysDated?: string;
  /** The habits, by name or as `variant: name`, at which it is worse than the reference. Its docs page gives each reason too. */
  worseAt?: Record<string, string>;
}

export function deviceOf(kit: Kit, testCase: Case, more: AnyEmulatorOptions = {}) {
  const dives = kit.build(new Dice(testCase.name), testCase);
  return { dives, emulator: emulate(testCase.model, { dives, ...testCase.options, ...more }) };
}

/** One model of each number. */
export const distinct = (models: readonly Model[]) =>
  models.filter((model, index) => models.findIndex(({ number }) => number === model.number) === index);

/** The clock that `timesync` cases set: 2026-03-04 05:06:07, at 5:45 ahead of UTC. */
export const NEW_TIME = { time: new Date('2026-03-03T23:21:07Z'), timeZone: 'Asia/Kathmandu' };

export const slug = (text: string) =>
  text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/-$/, '');

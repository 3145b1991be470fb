import { DiveStreamError } from '../../streams/errors.js';
import { checkpoints } from './checkpoints.js';
import { damage } from './damage.js';
import { endings } from './endings.js';
import { faults } from './faults.js';
import { resuming } from './resuming.js';
import { deviceFor, type Clause, type ContractSubject } from './subject.js';
import type { Trial } from './trial.js';

const TOPICS = { resuming, endings, faults, checkpoints, damage };

/** One test of the contract suite. */
export interface ContractCheck {
  name: string;
  topic: 'resuming' | 'endings' | 'faults' | 'checkpoints' | 'damage';
  /** Rejects if the family fails, with what was expected and at which answer. It runs in virtual time. */
  run: () => Promise<void>;
}

/**
 * The tests that every family must pass, for any test runner.
 *
 * ```ts
 * for (const { name, run } of contractOf({ model, dives, longDives, hasChecksum: true })) test(name, run);
 * ```
 */
export function contractOf(subject: ContractSubject): ContractCheck[] {
  const { exempt = {}, dives } = subject;
  if (!(dives?.length >= ('several-dives' in exempt ? 1 : 3)))
    throw new DiveStreamError('invalid-argument', 'The contract suite needs three or more dives');
  const device = deviceFor(subject);
  let clean: Promise<Trial> | undefined;
  const applies = ({ unless = [], appliesTo }: Clause): boolean =>
    !unless.some((exemption) => exemption in exempt) && (appliesTo?.(subject) ?? true);
  return Object.entries(TOPICS).flatMap(([topic, clauses]) =>
    clauses.filter(applies).map(({ name, check }) => ({
      name,
      topic: topic as keyof typeof TOPICS,
      run: async () => check(device, await (clean ??= device.download())),
    })),
  );
}

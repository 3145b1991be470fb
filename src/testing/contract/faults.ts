// What a family does about a bad line.
import type { RetryPolicy } from '../../streams/wire/wire.js';
import { faultsAt, mishaps, type Mishap } from '../../transports/virtual/faults.js';
import type { Fault } from '../../transports/virtual/virtual.js';
import { insist, same } from './assertions.js';
import { Dice, range, sample } from './dice.js';
import type { Clause, ContractSubject, Device, Exemption } from './subject.js';
import { replayOf, sharesShownBy, sizeOf, writesIn, type Trial } from './trial.js';

interface Kind {
  name: string;
  /** None exempts from a changed byte, which is tried wherever there is a checksum. */
  exemption?: Exemption;
  mishap: (policy: RetryPolicy) => Mishap;
}

const late = (when: string, delay: (policy: RetryPolicy) => number): Kind => ({
  name: `late, ${when}`,
  exemption: 'late',
  mishap: (policy) => mishaps.late(delay(policy)),
});

const KINDS: Kind[] = [
  ...(['lost', 'cut', 'noise', 'doubled'] as const).map((name) => ({
    name,
    exemption: name,
    mishap: () => mishaps[name](),
  })),
  late('within the quiet', ({ timeout, quiet }) => timeout + quiet / 2),
  late('after the retry', ({ timeout, quiet }) => timeout + quiet + 50),
  late('after two retries', ({ timeout, quiet }) => 2 * (timeout + quiet) + 50),
  { name: 'changed', mishap: () => mishaps.changed() },
];

const mustSurvive = ({ exempt = {}, hasChecksum }: ContractSubject, { exemption }: Kind): boolean =>
  exemption ? !(exemption in exempt) : hasChecksum;

/** The greeting, the end, and one answer of each size (and so of each kind of exchange) are favoured. */
function placesAmong(answers: Uint8Array[], seed: string, count: number): number[] {
  const all = range(answers.length);
  const firstOfSize = new Map(answers.map(({ length }, index) => [length, index] as const).reverse());
  return sample(all, seed, count, [...all.slice(0, 6), ...all.slice(-2), ...firstOfSize.values()]);
}

const essenceOf = ({ dives, error, ofType }: Trial): unknown => ({
  error,
  devinfo: ofType('devinfo'),
  records: dives.map(({ record }) => ({ ...record, downloadedAt: '', clock: record.clock?.deviceTime })),
});

/** A device may go on talking after the host has all that it wants. */
function isHeard({ lines, answers }: Trial, place: number): boolean {
  const heard = lines.reduce((size, line) => size + Number(/Read: size=(\d+)/.exec(line)?.[1] ?? 0), 0);
  return sizeOf(answers.slice(0, place)) < heard;
}

const oneFault = (kind: Kind): Clause => ({
  name: `gives exactly the clean dives with one answer ${kind.name}`,
  appliesTo: (subject) => mustSurvive(subject, kind),
  async check({ dives, download, policy, seed, samples }, clean) {
    same(clean.dives.length, dives.length, 'number of dives without a fault');
    for (const place of placesAmong(clean.answers, seed + kind.name, samples)) {
      const faulty = await download({}, { fault: faultsAt({ [place]: kind.mishap(policy) }) });
      same(essenceOf(faulty), essenceOf(clean), `result with the fault at answer ${place}`);
      const shown = sharesShownBy(faulty);
      same(
        shown,
        [...new Set([...shown, 1])].sort((a, b) => a - b),
        'progress, which must rise to its end',
      );
      if (kind.name === 'lost' && isHeard(clean, place))
        insist(faulty.warnings.length > clean.warnings.length, `the loss of answer ${place} would get a warning`);
    }
  },
});

function manyFaults(device: Device, clean: Trial, dice: Dice): Fault {
  const kinds = KINDS.filter((kind) => mustSurvive(device, kind));
  // Per exchange, since one lost packet spoils a whole answer.
  const exchanges = Math.min(writesIn(clean.lines).length, device.sendsWholeMemory ? 4 : Infinity);
  const rate = dice.pick([0.03, 0.1, 0.25]) * Math.min(1, exchanges / clean.answers.length);
  const isUncheckedBle = device.emulator.kind === 'ble' && !device.hasChecksum;
  const soFar: string[] = [];
  let last: Kind | undefined;
  return (data) => {
    const kind = dice.chance(rate) ? dice.pick(kinds) : undefined;
    // A copy that stands in for the next answer is just what two equal pages look like.
    const isUndetectable =
      device.hasUnlabelledAnswers && last?.name === 'doubled' && /lost|late/.test(kind?.name ?? '');
    if (data.length > 1 || kind) last = kind;
    if (kind) soFar.push(kind.name);
    // On a line that has shown no fault, a doubled packet that makes up for a lost one is for `verify` to catch.
    const isForVerify = isUncheckedBle && /^(lost,doubled|doubled,lost)$/.test(soFar.join());
    return kind && !isUndetectable && !isForVerify ? kind.mishap(device.policy)(data) : [{ data }];
  };
}

export const faults: Clause[] = [
  ...KINDS.map(oneFault),
  {
    name: 'delivers no changed byte under verify',
    unless: ['verify'],
    async check({ download, seed, samples }, clean) {
      const careful = await download({ verify: true });
      same(essenceOf(careful), essenceOf(clean), 'result without a fault');
      for (const place of placesAmong(careful.answers, seed, samples)) {
        const faulty = await download({ verify: true }, { fault: faultsAt({ [place]: mishaps.changed() }) });
        same(essenceOf(faulty), essenceOf(clean), `result with the fault at answer ${place}`);
      }
    },
  },
  {
    name: 'gives the right dives or an error under many faults, and its trace gives the same',
    async check(device, clean) {
      const rounds = Math.min(device.samples, 100);
      let successes = 0;
      for (const round of range(rounds)) {
        const fault = manyFaults(device, clean, new Dice(`${device.seed} ${round}`));
        const trial = await device.download({}, { fault });
        const { data, error } = trial;
        same(data, error ? clean.data.filter((dive) => data.includes(dive)) : clean.data, `dives in round ${round}`);
        if (!error) successes++;
        else
          insist(
            /timeout|protocol/.test(error.code),
            `round ${round} would not end in ${error.code}: ${error.message}`,
          );
        const replayed = await replayOf(device.model, trial);
        same([replayed.data, replayed.error?.code], [data, error?.code], `replay of round ${round}`);
      }
      insist(successes >= Math.floor(rounds / 5), `a fifth of ${rounds} rounds would succeed, not ${successes}`);
    },
  },
];

// What every registered family does about a bad line. `npm run fuzz` puts each fault at every answer.
import { describe, expect, it } from 'vitest';
import { repeatLog } from '../../src/index.js';
import { policyFor } from '../../src/driver/family.js';
import { faultsAt, mishaps } from '../../src/testing/index.js';
import { range } from '../support/building.js';
import { Dice } from '../support/dice.js';
import { sample, samplesFor } from '../support/effort.js';
import { deviceOf } from '../support/kit.js';
import { variants } from '../support/kits.js';
import { downloadFrom, outcomeOf, writesIn } from '../support/running.js';

/** The greeting, the end, and one answer of each size (and so of each kind of exchange) are favoured. */
function placesAmong(answers: Uint8Array[], seed: string, count: number) {
  const all = range(answers.length);
  const firstOfSize = new Map(answers.map(({ length }, index) => [length, index] as const).reverse());
  return sample(all, seed, count, [...all.slice(0, 6), ...all.slice(-2), ...firstOfSize.values()]);
}

describe.each(variants)('$family $name', async ({ family, kit, testCase, name }) => {
  const samples = samplesFor(family, name);
  const { model } = testCase;
  const { exempt = {}, hasChecksum = kit.hasChecksum } = testCase;
  const { emulator } = deviceOf(kit, testCase);
  const { timeout, quiet } = policyFor(model.driver.backend, emulator.kind!);
  const clean = await downloadFrom(model, emulator);
  const essence = ({ dives, error, ofType }: typeof clean) => ({
    error,
    devinfo: ofType('devinfo'),
    records: dives.map(({ record }) => ({ ...record, downloadedAt: '', clock: record.clock?.deviceTime })),
  });
  const MISHAPS = {
    lost: mishaps.lost(),
    cut: mishaps.cut(),
    noise: mishaps.noise(),
    doubled: mishaps.doubled(),
    'late, within the quiet': mishaps.late(timeout + quiet / 2),
    'late, after the retry': mishaps.late(timeout + quiet + 50),
    'late, after two retries': mishaps.late(2 * (timeout + quiet) + 50),
    ...(hasChecksum && { changed: mishaps.changed() }),
  };

  // A device may go on talking after the host has all that it wants.
  const heard = clean.lines.reduce((size, line) => size + Number(/Read: size=(\d+)/.exec(line)?.[1] ?? 0), 0);
  const isHeard = (place: number) =>
    clean.answers.slice(0, place).reduce((size, { length }) => size + length, 0) < heard;

  const survivable = Object.entries(MISHAPS).filter(([kind]) => !(kind.split(',')[0] in exempt));

  it.each(survivable)('gives exactly the clean dives with one answer %s', async (kind, mishap) => {
    expect(clean.dives).toHaveLength(testCase.count);
    for (const place of placesAmong(clean.answers, name + kind, samples)) {
      const faulty = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [place]: mishap }) });
      expect(essence(faulty), `at answer ${place}`).toEqual(essence(clean));
      const shown = faulty.ofType('progress').map(({ current, maximum }) => current / maximum);
      expect(shown).toEqual([...new Set(shown)].sort((a, b) => a - b));
      expect(shown.at(-1)).toBe(1);
      if (kind === 'lost' && isHeard(place))
        expect(faulty.warnings.length, `a warning at answer ${place}`).toBeGreaterThan(clean.warnings.length);
    }
  });

  if (!exempt.verify)
    it('delivers no changed byte under verify', async () => {
      const careful = await downloadFrom(model, emulator, { verify: true });
      expect(essence(careful)).toEqual(essence(clean));
      for (const place of placesAmong(careful.answers, name, samples)) {
        const faulty = await downloadFrom(
          model,
          emulator,
          { verify: true },
          { fault: faultsAt({ [place]: mishaps.changed() }) },
        );
        expect(essence(faulty), `at answer ${place}`).toEqual(essence(clean));
      }
    });

  it('gives the right dives or an error under many faults, and its trace gives the same', async () => {
    let successes = 0;
    const rounds = Math.min(samples, 100);
    for (const round of range(rounds)) {
      const dice = new Dice(`${name} ${round}`);
      // Per exchange, since one lost packet spoils a whole answer.
      const exchanges = Math.min(writesIn(clean.lines).length, kit.sendsWholeMemory ? 4 : Infinity);
      const rate = dice.pick([0.03, 0.1, 0.25]) * Math.min(1, exchanges / clean.answers.length);
      let last = '';
      const fault = (data: Uint8Array) => {
        const [kind, mishap] = dice.chance(rate) ? dice.pick(survivable) : [''];
        // A copy that stands in for the next answer is just what two equal pages look like.
        const isUndetectable = kit.hasUnlabelledAnswers && last === 'doubled' && /lost|late/.test(kind);
        if (data.length > 1 || kind) last = kind;
        return mishap && !isUndetectable ? mishap(data) : [{ data }];
      };
      const { data, error, lines } = await downloadFrom(model, emulator, {}, { fault });
      expect(data, `in round ${round}`).toEqual(error ? clean.data.filter((dive) => data.includes(dive)) : clean.data);
      if (error) expect(['timeout', 'protocol'], `in round ${round}`).toContain(error.code);
      else successes++;

      const replayed = await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events);
      expect([replayed.data, replayed.error?.code], `the trace of round ${round}`).toEqual([data, error?.code]);
    }
    expect(successes).toBeGreaterThanOrEqual(Math.floor(rounds / 5));
  });
});

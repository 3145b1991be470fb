// Damaged records, a device that talks nonsense, and damaged logs. `npm run fuzz` goes on for longer.
import { defer } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { DiveStreamError, repeatLog } from '../../src/index.js';
import { damaged, parsesSoundly } from '../../src/testing/contract/damage.js';
import { range } from '../support/building.js';
import { describeContract } from '../support/contract.js';
import { Dice } from '../support/dice.js';
import { traceOf } from '../support/fixtures.js';
import { deviceOf } from '../support/kit.js';
import { kits, variants } from '../support/kits.js';
import { outcomeOf } from '../support/running.js';

const EFFORT = process.env.FUZZ ? 12 : 1;

describeContract('damage');

it.for(kits)('$family parses a damaged record of any model to a sound dive or a data-format error', ({ kit }) => {
  const outcomes = { dives: 0, errors: 0 };
  for (const testCase of kit.cases.filter(({ overflows, operation }) => !overflows && !operation)) {
    const dice = new Dice(`damage ${testCase.name}`);
    for (const dive of deviceOf(kit, testCase).dives)
      for (const _ of range(10 * EFFORT))
        outcomes[parsesSoundly(testCase.model, damaged(dice, dive)) ? 'dives' : 'errors']++;
  }
  expect(Math.min(outcomes.dives, outcomes.errors)).toBeGreaterThan(25);
});

describe.each(variants)('$family $name', ({ family, kit, testCase, name }) => {
  it('replays a damaged log to dives or a proper error', async () => {
    const log = new TextEncoder().encode(traceOf(family, name));
    for (const round of range(4 * EFFORT)) {
      const source = damaged(new Dice(`log ${name} ${round}`), log);
      const { error } = await outcomeOf(defer(() => repeatLog(source, { model: testCase.model }).events));
      expect(error === undefined || error instanceof DiveStreamError, `round ${round}: ${error?.stack}`).toBe(true);
    }
  });

  it('replays a log that is cut anywhere to the dives up to there, and an error with the line', async () => {
    const log = traceOf(family, name);
    const whole = await outcomeOf(repeatLog(log).events);
    const { isOldestFirst } = testCase.model.driver.backend.download;
    // The reference reports such a device's dives only after all the traffic.
    const end = log.lastIndexOf('Read: ', isOldestFirst || kit.sendsWholeMemory ? Infinity : log.lastIndexOf('Dive: '));
    const [first, last] = [
      log.indexOf(log.includes('Write: ') ? 'Write: ' : 'Read: ') + 80,
      log.lastIndexOf('\n', end) - 1,
    ];
    for (const round of range(6 * EFFORT)) {
      const cut = log.slice(0, new Dice(`cut ${name} ${round}`).int(first, last));
      const { data, error } = await outcomeOf(repeatLog(cut).events);
      expect(data.length).toBeGreaterThanOrEqual(cut.split('Dive: ').length - 1);
      expect(data).toEqual(
        isOldestFirst ? whole.data.slice(whole.data.length - data.length) : whole.data.slice(0, data.length),
      );
      expect(error, `round ${round}`).toMatchObject({
        code: 'data-format',
        message: expect.stringMatching(/line \d+/),
      });
      const later = cut.split('\n').slice(Number(/line (\d+)/.exec(error!.message)![1]), -1);
      expect(
        later.filter((line) => /INFO: (Read|Write): size=[1-9]/.test(line)),
        'traffic after the line that is named',
      ).toEqual([]);
    }
  });
});

// Damaged records, a device that talks nonsense, and damaged logs. `npm run fuzz` goes on for longer.
import { defer, from, map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { DiveStreamError, parse, repeatLog, toXml } from '../../src/index.js';
import { bytes } from '../../src/streams/index.js';
import { range } from '../support/building.js';
import { Dice } from '../support/dice.js';
import { traceOf } from '../support/fixtures.js';
import { deviceOf } from '../support/kit.js';
import { kits, variants } from '../support/kits.js';
import { downloadFrom, outcomeOf } from '../support/running.js';

const EFFORT = process.env.FUZZ ? 12 : 1;

function damaged(dice: Dice, data: Uint8Array) {
  const at = dice.int(0, data.length);
  switch (dice.int(0, 4)) {
    case 0:
      return data.subarray(0, at);
    case 1:
      return bytes(data.subarray(0, at), dice.bytes(dice.int(1, 40)), data.subarray(at + dice.int(0, 40)));
    case 2:
      return data.slice().fill(dice.pick([0, 0xff]), at, at + dice.int(1, 64));
    default: {
      const copy = data.slice();
      for (const _ of range(dice.int(1, 12)))
        copy[dice.int(0, data.length - 1)] = dice.pick([0, 0xff, dice.int(0, 255)]);
      return copy;
    }
  }
}

const isSound = (value): boolean =>
  typeof value === 'object'
    ? value !== null && Object.values(value).every(isSound)
    : typeof value === 'number'
      ? Number.isFinite(value)
      : value !== undefined;

describe.each(kits)('$family', ({ family, kit }) => {
  it('parses a damaged record to a sound dive or a data-format error', () => {
    const outcomes = { dives: 0, errors: 0 };
    const cases = kit.cases.filter(({ overflows, operation }) => !overflows && !operation);
    for (const testCase of cases) {
      const dice = new Dice(`damage ${testCase.name}`);
      for (const data of deviceOf(kit, testCase).dives.flatMap((dive) =>
        range(10 * EFFORT).map(() => damaged(dice, dive)),
      )) {
        let dive;
        try {
          dive = parse({ family, model: testCase.model.number, data });
        } catch (error) {
          if (!(error instanceof DiveStreamError && error.code === 'data-format')) throw error;
          outcomes.errors++;
          continue;
        }
        outcomes.dives++;
        const refersRight = dive.samples.every(
          ({ gas, pressures = [] }) =>
            (gas === undefined || dive.gases[gas]) && pressures.every(({ tank }) => dive.tanks[tank]),
        );
        if (!isSound(dive) || !refersRight) expect.fail(`${testCase.name} gave ${JSON.stringify(dive)}`);
      }
    }
    expect(Math.min(outcomes.dives, outcomes.errors)).toBeGreaterThan(50);
  });

  it('refuses what is no dive at all', () => {
    const text = new TextEncoder().encode('<device>\n<dive>\n<number>1</number>\n<size>6096</size>\n'.repeat(100));
    const junk = [
      new Uint8Array(0),
      new Uint8Array(1000),
      new Uint8Array(1000).fill(0xff),
      text.subarray(0, 1001),
      text.subarray(0, 1000),
    ];
    for (const data of junk) {
      expect(() => parse({ family, model: kit.cases[0].model.number, data })).toThrow(
        expect.objectContaining({ code: 'data-format' }),
      );
    }
  });
});

describe.each(variants)('$family $name', ({ family, kit, testCase, name }) => {
  const { emulator } = deviceOf(kit, testCase);

  it('ends with dives or a proper error, whatever the device says', async () => {
    for (const round of range(8 * EFFORT)) {
      const dice = new Dice(`nonsense ${name} ${round}`);
      const fault = (data: Uint8Array) => [{ data: dice.chance(0.1) ? damaged(dice, data) : data }];
      const { error, events } = await downloadFrom(testCase.model, emulator, {}, { fault });
      if (error) expect(error, `in round ${round}`).toBeInstanceOf(DiveStreamError);
      const xml = await outcomeOf(
        from(events).pipe(
          toXml(),
          map((text) => ({ type: 'text', text })),
        ),
      );
      expect(xml.events.map(({ text }) => text).join('')).not.toMatch(/NaN|undefined|Infinity/);
    }
  });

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

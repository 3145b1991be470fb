import { describe, expect, it } from 'vitest';
import { toHex } from '../../src/streams/index.js';
import { describeContract } from '../support/contract.js';
import { deviceOf } from '../support/kit.js';
import { kits, variants } from '../support/kits.js';
import { downloadFrom } from '../support/running.js';

describeContract('resuming', 'endings');

it.for(variants.filter(({ kit }) => kit.canDelete))(
  '$family $name delivers all the others around deleted entries',
  async ({ kit, testCase }) => {
    const { emulator, dives } = deviceOf(kit, { ...testCase, count: 10 }, { deleted: [1, 4] });
    const { data, error } = await downloadFrom(testCase.model, emulator);
    expect([data, error]).toEqual([dives.filter((_, place) => place !== 1 && place !== 4).map(toHex), undefined]);
  },
);

describe.each(kits)('$family', ({ kit }) => {
  it.each(kit.cases.filter(({ overflows }) => overflows))('$name: resumes in a full memory', async (testCase) => {
    const { emulator, dives } = deviceOf(kit, testCase);
    const all = await downloadFrom(testCase.model, emulator);
    expect(all.data).toEqual(dives.slice(0, all.data.length).map(toHex));
    const rest = await downloadFrom(testCase.model, emulator, { held: all.keys.filter((_, place) => place % 2 === 0) });
    expect([rest.data, rest.error]).toEqual([all.data.filter((_, place) => place % 2 === 1), undefined]);
  });

  it('has a full memory among its cases', () => expect(kit.cases.some(({ overflows }) => overflows)).toBe(true));
});

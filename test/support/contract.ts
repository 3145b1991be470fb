import { describe, it } from 'vitest';
import { contractOf, type ContractCheck } from '../../src/testing/index.js';
import { Dice } from './dice.js';
import { variants } from './kits.js';

/** Four protocols that differ in all that matters to recovery. */
const THOROUGH = ['atom2 single-pages', 'iconhd ring', 'ostc3 compact-index', 'petrel native'];

/** At how many answers a fault is tried: at all under `npm run fuzz`, else at as many as `SAMPLES` says. */
const samplesFor = (variant: string) =>
  process.env.FUZZ ? Infinity : Number(process.env.SAMPLES ?? (THOROUGH.includes(variant) ? 20 : 3));

/** Runs some topics of the published contract suite on every variant of every family. */
export const describeContract = (...topics: ContractCheck['topic'][]) =>
  describe.each(variants)('$family $name', ({ family, kit, testCase, name }) => {
    const long = { ...testCase, count: 4, samples: 1500, traits: { ...testCase.traits, mode: 1 } };
    const checks = contractOf({
      ...kit,
      ...testCase,
      dives: kit.build(new Dice(name), testCase),
      longDives: () => kit.build(new Dice(name), long),
      samples: samplesFor(`${family} ${name}`),
      seed: name,
    });
    for (const check of checks.filter(({ topic }) => topics.includes(topic))) it(check.name, check.run);
  });

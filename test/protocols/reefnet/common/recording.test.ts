import { expect, it } from 'vitest';
import { findFamily, parse } from '../../../../src/index.js';
import { sampleDevice } from '../../../support/kits.js';

it.each(['sensus', 'sensuspro', 'sensusultra'])('%s keeps the samples of a record that is cut short', (family) => {
  const [data] = sampleDevice(family, 'plain').dives;
  const raw = { family, model: findFamily(family).defaultModel.number, data };
  const { samples, duration, maxDepth, warnings } = parse({ ...raw, data: data.subarray(0, -5) });
  const whole = parse(raw).samples;
  expect(samples.length).toBeGreaterThanOrEqual(whole.length - 5);
  expect([samples, duration, maxDepth]).toEqual([whole.slice(0, samples.length), undefined, undefined]);
  expect(warnings).toContainEqual(expect.stringContaining('breaks off'));
});

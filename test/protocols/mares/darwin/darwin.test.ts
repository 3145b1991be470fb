import { expect, it } from 'vitest';
import { parse } from '../../../../src/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';

it(
  'emits its events at the times of the trace',
  eventsAre('Mares Darwin', 'plain', 'p 233ms i 68473ms (123f)', '68708ms |'),
);

it('reads a dive of an unknown mode, with a warning and no gas', () => {
  const [data] = sampleDevice('darwin', 'plain').dives;
  data[0x0c] |= 3;
  const dive = parse({ family: 'darwin', model: 0, data });
  expect([dive.mode, dive.gases, dive.samples.length]).toEqual([undefined, [], 24]);
  expect(dive.warnings).toEqual(['The dive mode 3 is not known']);
});

it('refuses a dive of the other model', () => {
  const [data] = sampleDevice('darwin', 'air').dives;
  expect(() => parse({ family: 'darwin', model: 0, data })).toThrow(/its header implies/);
});

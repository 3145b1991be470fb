import { expect, it } from 'vitest';
import { listDives, parse } from '../../../../src/index.js';
import { faultsAt } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom } from '../../../support/running.js';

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

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('darwin', 'plain');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});

it('reads a record whose profile is cut short, with a warning', () => {
  const [data] = sampleDevice('darwin', 'plain').dives;
  const { samples, warnings } = parse({ family: 'darwin', model: 0, data: data.subarray(0, -4) });
  expect([samples.length, warnings]).toEqual([22, [expect.stringContaining('its header implies')]]);
});

it('asks for nothing twice through a cable that garbles every echo', async () => {
  const { model, emulator, data } = sampleDevice('darwin', 'plain');
  const fault = (answer: Uint8Array) => [{ data: answer.map((value, at) => (at === 4 ? value ^ 0x80 : value)) }];
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.warnings, outcome.answers.length]).toEqual([data, [], 512]);
});

it('refuses the answer behind the echo of another command', async () => {
  const { model, emulator, data } = sampleDevice('darwin', 'plain');
  const { answers } = await downloadFrom(model, emulator);
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 8: () => [{ data: answers[4] }] }) });
  expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('expected the echo')]);
});

it.each([
  ['plain', 'air', 'Mares Darwin Air'],
  ['air', 'full-of-headers', '"Mares Darwin"'],
])('names the true model, when that of %s is named for that of %s', async (named, real, hint) => {
  const { data, error } = await downloadFrom(
    sampleDevice('darwin', named).model,
    sampleDevice('darwin', real).emulator,
  );
  expect([data, error?.hint]).toEqual([[], expect.stringContaining(hint)]);
});

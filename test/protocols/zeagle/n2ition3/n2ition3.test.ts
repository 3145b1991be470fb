import { expect, it } from 'vitest';
import { listDives } from '../../../../src/index.js';
import { frameOf } from '../../../../src/protocols/zeagle/n2ition3/protocol.js';
import { bytes } from '../../../../src/streams/index.js';
import { faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom } from '../../../support/running.js';

it(
  'emits its events at the times of the trace',
  eventsAre('Zeagle N2iTiON3', 'plain', 'p 40ms i 1043ms 1 347ms 2 521ms (f3)', '1955ms |'),
);

it('takes a longer greeting', async () => {
  const { model, emulator, data } = sampleDevice('n2ition3', 'plain');
  const fault = faultsAt({ 1: () => [{ data: frameOf(new Uint8Array(20)) }] });
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
});

it.each([
  ['takes an answer with a wrong header', 0, 3, []],
  ['takes an answer with a wrong trailer', 2, 0, []],
  ['asks again if both are wrong', 0, 0, [{ code: 'retry' }]],
])('%s', async (_, header, trailer, warnings) => {
  const { model, emulator, data } = sampleDevice('n2ition3', 'plain');
  const fault = faultsAt({ 7: (answer) => [{ data: bytes(header, answer.subarray(1, -1), trailer) }] });
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings });
});

it('goes on after two greetings without an answer', async () => {
  const { model, emulator, data } = sampleDevice('n2ition3', 'plain');
  const fault = faultsAt({ 1: mishaps.lost(), 3: mishaps.lost() });
  const warnings = [{ code: 'retry' }, { code: 'odd-device' }];
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings });
});

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('n2ition3', 'plain');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});

import { expect, it } from 'vitest';
import { frameOf } from '../../../../src/protocols/zeagle/n2ition3/protocol.js';
import { bytes } from '../../../../src/streams/index.js';
import { faultsAt } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom } from '../../../support/running.js';

it(
  'emits its events at the times of the trace',
  eventsAre('Zeagle N2iTiON3', 'plain', 'p 40ms i 1043ms 1 347ms 2 521ms (f3)', '1955ms |'),
);

it('takes a longer greeting', async () => {
  const { model, emulator, data } = sampleDevice('n2ition3', 'plain');
  const fault = faultsAt({ 1: () => [{ data: frameOf(new Uint8Array(20)) }] });
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
});

it('asks again after an answer with a wrong trailer', async () => {
  const { model, emulator, data } = sampleDevice('n2ition3', 'plain');
  const fault = faultsAt({ 7: (answer) => [{ data: bytes(answer.subarray(0, -1), 0) }] });
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [{ code: 'retry' }] });
});

import { expect, it } from 'vitest';
import { findModel, listDives, resultOf } from '../../../../src/index.js';
import { readVersion, writeCustomText, showText } from '../../../../src/protocols/heinrichs-weikamp/frog/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

const model = findModel('Frog');
const { dives, data, emulator } = sampleDevice('frog', 'plain');
/** The number of the answer that holds the second dive. */
const SECOND_DIVE = 6;

it(
  'emits its events at the times of the trace',
  eventsAre('Frog', 'plain', 'p 304ms i 5744ms 1 38ms 2 39ms (f3)', '6131ms |', { stepsPerDive: 1 }),
);

it('reads a dive again whose header is not the listed one', async () => {
  const other = (answer: Uint8Array) => [{ data: put(answer.slice(), { 14: answer[14] ^ 1 }) }];
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [SECOND_DIVE]: other }) });
  expect([outcome.data, outcome.warnings[0].code]).toEqual([data, 'retry']);
});

it('leaves out only the dive whose addresses are impossible', async () => {
  const damaged = dives.with(1, put(dives[1].slice(), { 4: 0x20 }));
  const outcome = await downloadFrom(model, emulate(model, { dives: damaged }));
  expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([[data[0], data[2]], ['skipped']]);
});

it('lists the starts that the dives have', async () => {
  const listed = await listDives(model, bench(emulator).transport);
  const { dives: fetched } = await downloadFrom(model, emulator);
  expect(listed.map(({ start }) => start)).toEqual(fetched.map(({ dive }) => dive!.start!));
  expect(listed.filter(({ start }) => start)).toHaveLength(3);
});

it('keeps a custom text, even if its answer is lost', async () => {
  const { transport } = bench(emulate(model), { fault: faultsAt({ 2: mishaps.lost() }) });
  await resultOf(writeCustomText(model, transport, 'Kermit'));
  expect(await resultOf(readVersion(model, transport))).toMatchObject({ serial: 12_345, customText: 'Kermit' });
});

it.each(['Sixteen letters!', 'Grüße'])('opens nothing for the text %s', async (text) => {
  const { transport, lines } = bench(emulator);
  expect([(await outcomeOf(showText(model, transport, text))).error?.code, lines]).toEqual(['invalid-argument', []]);
});

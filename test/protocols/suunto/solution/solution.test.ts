import { expect, it } from 'vitest';
import { divesInDump, findModel, parse } from '../../../../src/index.js';
import { bytes } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom, outcomeOf } from '../../../support/running.js';

const model = findModel('Suunto Solution');

it('emits its events at the times of the trace', eventsAre(model.name, 'download', 'p 9491ms (i123f)', '9492ms |'));

it('a value whose two copies differ is read again', async () => {
  const { emulator, data } = sampleDevice('solution', 'download');
  const secondCopyOf0xF8 = 2 * 0xf8;
  const outcome = await downloadFrom(
    model,
    emulator,
    {},
    { fault: faultsAt({ [secondCopyOf0xF8]: mishaps.changed() }) },
  );
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'retry', message: expect.stringContaining('0xF8') }] });
});

it('keeps the dives when the last prompt is lost', async () => {
  const { emulator, data } = sampleDevice('solution', 'download');
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 513: mishaps.lost() }) });
  expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'goodbye' }] });
});

it('an event before the first depth has a sample at the start', () => {
  const { samples } = parse({ family: 'solution', model: 0, data: bytes(1, 2, 3, 0x81, 10, 0x80, 1) });
  expect(samples).toEqual([
    { time: 0, events: [{ type: 'ascent' }] },
    { time: 180, depth: 3.048, gas: 0 },
  ]);
});

it('refuses a dump of the wrong size, and one without the end of the log', async () => {
  expect(() => emulate(model, { memory: new Uint8Array(255) })).toThrow(/256 bytes, not 255/);
  const { error } = await outcomeOf(divesInDump(model, new Uint8Array(256).fill(0x40)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('0x40') });
});

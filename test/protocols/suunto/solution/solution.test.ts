import { expect, it } from 'vitest';
import { divesInDump, dump, findModel, parse } from '../../../../src/index.js';
import { bytes } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const model = findModel('Suunto Solution');

it('emits its events at the times of the trace', eventsAre(model.name, 'download', 'p 9491ms (i12f3)', '9492ms |'));

it('a value whose two copies differ is read again', async () => {
  const { emulator, data } = sampleDevice('solution', 'download');
  const secondCopyOf0xF8 = 2 * 0xf8;
  const outcome = await downloadFrom(
    model,
    emulator,
    {},
    { fault: faultsAt({ [secondCopyOf0xF8]: mishaps.changed() }) },
  );
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'retry', message: expect.stringContaining('differ') }] });
});

it.each([
  ['another prompt', (answer: Uint8Array) => (answer[0] === 0x3f ? bytes(0x3e) : answer), 1],
  [
    'another opening for its entries',
    (answer: Uint8Array) => (answer.length === 3 ? bytes(3, answer.subarray(1)) : answer),
    2,
  ],
  [
    'a first copy that is wrong',
    (answer: Uint8Array) => (answer[1] === 0xf8 ? bytes(1, 0xf8, answer[2] ^ 1) : answer),
    2,
  ],
])('a device with %s gives its dives and a warning', async (_, change, readings) => {
  const { emulator, data } = sampleDevice('solution', 'download');
  const outcome = await downloadFrom(model, emulator, {}, { fault: (answer) => [{ data: change(answer) }] });
  expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'odd-device' }] });
  expect(writesIn(outcome.lines).filter((command) => command === '4D0101')).toHaveLength(readings);
});

it('a line that is always two bytes behind gives no memory, even byte by byte', async () => {
  const { emulator } = sampleDevice('solution', 'download');
  const fault = (answer: Uint8Array) => [
    { data: answer.length === 3 && answer[1] === 1 ? bytes(0, 0, answer) : answer },
  ];
  const { error } = await outcomeOf(dump(model, bench(emulator, { fault, chunkSize: 1 }).transport));
  expect(error).toMatchObject({ code: 'protocol', message: expect.stringContaining('followed by more bytes') });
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

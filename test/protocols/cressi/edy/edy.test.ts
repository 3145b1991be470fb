import { expect, it } from 'vitest';
import { divesInDump, dump, listDives, parse, withDumpEvent } from '../../../../src/index.js';
import { designOf } from '../../../../src/protocols/cressi/edy/models.js';
import { readPacket } from '../../../../src/protocols/cressi/edy/protocol.js';
import { bytes, fromHex, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

// The trace has 679, 1799, 2359, 2919 and 2929 ms. The host listens for 20 ms after the model and each packet.
it(
  'emits its events at the times of the trace',
  eventsAre('Cressi Edy', 'plain', 'p 698ms i 1199ms 1 599ms 2 599ms (f3)', '3109ms |'),
);

it('follows a device that has changed its rate, though its answer was lost', async () => {
  const { model, emulator, data } = sampleDevice('edy', 'plain');
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 7: mishaps.lost() }) });
  expect([outcome.data, outcome.warnings.at(-1).message]).toEqual([data, expect.stringContaining('baud rate')]);
});

it('keeps a model number that is not known through a dump', async () => {
  const { model, emulator, data } = sampleDevice('edy', 'plain', {}, { vendorData: [bytes(9)] });
  const { events, ofType } = await outcomeOf(dump(model, bench(emulator, { chunkSize: 200 }).transport));
  const found = await outcomeOf(divesInDump(model, ofType('memory')[0].data, events.reduce(withDumpEvent, {})));
  expect([found.data, found.dives[0].record.model, found.warnings[0].code]).toEqual([data, 9, 'unknown-device']);
});

it('delivers the dives ahead of a damaged pointer, and then fails', async () => {
  const { model, emulator, data } = sampleDevice('edy', 'tusa-iq-700', { count: 3 });
  const [{ data: memory }] = (await outcomeOf(dump(model, bench(emulator).transport))).ofType('memory');
  memory[0x1f80] = 0xfe;
  const outcome = await downloadFrom(model, emulate(model, { memory }));
  expect([outcome.data, outcome.error?.code]).toEqual([data.slice(0, 2), 'data-format']);
});

it('leaves out a depth that is no decimal number', () => {
  const [data] = sampleDevice('edy', 'plain').dives;
  // The greatest depth of the samples, 26.9 m.
  data.set([(data[2] & 0xf0) | 2, 0x69], 2);
  data[33] = 0xab;
  const { samples, warnings } = parse({ family: 'edy', model: 8, data });
  expect([samples.length, samples[0].depth, warnings]).toEqual([100, undefined, [expect.stringContaining('depth')]]);
});

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('edy', 'slow');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});

it('takes a device that does not tell its model for the one that was named', async () => {
  const { model, emulator, data } = sampleDevice('edy', 'plain');
  const fault = (answer: Uint8Array) => (toHex(answer) === '08' ? [] : [{ data: answer }]);
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.dives[0].record.model]).toEqual([data, 8]);
  expect(outcome.warnings.at(-1).message).toMatch(/^Reading the model.*going on without it$/);
});

it('does not take a stray byte for the model', async () => {
  const { model, emulator } = sampleDevice('edy', 'plain');
  const fault = faultsAt({ 5: (answer) => [{ data: bytes(0, answer) }] });
  const { dives, warnings } = await downloadFrom(model, emulator, {}, { fault });
  expect([dives[0].record.model, warnings[0].message]).toEqual([8, expect.stringContaining('Reading the model')]);
});

it.each([
  ['a first download', []],
  ['a later one', ['edy-0-01010101010101010101010101010101-00000000']],
])('gives no checkpoint for an index that a changed bit has shortened, in %s', async (_, held) => {
  const { model, emulator } = sampleDevice('edy', 'plain');
  const place = (await downloadFrom(model, emulator, { onCheckpoint() {} })).answers.findIndex(
    ({ length }) => length > 99,
  );
  const fault = faultsAt({
    [place]: (index) => [{ data: index.map((value, at) => (at === 0x7d ? value ^ 2 : value)) }],
  });
  const checkpoints: unknown[] = [];
  const { error } = await downloadFrom(
    model,
    emulator,
    { held, onCheckpoint: (key) => checkpoints.push(key) },
    { fault },
  );
  expect([error?.message, checkpoints]).toEqual([expect.stringContaining('two readings differ'), []]);
});

it('looks ahead at headers for no more packets than a first download reads, also across the end of the ring', async () => {
  const { model, emulator, data } = sampleDevice('edy', 'plain', { count: 9, options: { ringOffset: 0.95 } });
  const first = await downloadFrom(model, emulator, { onCheckpoint() {} });
  const later = await downloadFrom(model, emulator, { checkpoint: first.keys[8], onCheckpoint() {} });
  expect(later.data).toEqual(data.slice(0, 8));
  expect(writesIn(later.lines).length).toBeLessThanOrEqual(writesIn(first.lines).length);
});

describeRealData('a real Tusa trace', () => {
  it('each byte of a read waits for its echo, and the page is what precedes the trailer', async () => {
    const lines = realText('traces/edy/tusa-echo-wrong-page.txt')
      .trim()
      .split('\n')
      .map((line) => line.slice(3));
    const { model } = sampleDevice('edy', 'plain');
    // The first exchange is the burst that went wrong. Each answer is quoted without its middle.
    for (const [command, echo, answer] of [lines.slice(3, 6), lines.slice(6, 9)]) {
      const whole = answer.replace('...', '0'.repeat(258 - (answer.length - 3)));
      const spelling = [0, 2, 4].flatMap((at) => [
        `INFO: Write: size=1, data=${command.slice(at, at + 2)}`,
        `INFO: Read: size=1, data=${echo.slice(at, at + 2)}`,
      ]);
      const log = [...spelling, `INFO: Read: size=129, data=${whole}`].join('\n');
      const address = 32 * parseInt(command.slice(2), 16);
      expect(await againstLog(model, log, (wire) => readPacket(wire, designOf(8), address))).toEqual({
        values: [fromHex(whole.slice(0, -2))],
        warnings: [],
        error: undefined,
      });
    }
  });
});

import { expect, it } from 'vitest';
import { divesInDump, dump, parse, withDumpEvent } from '../../../../src/index.js';
import { designOf } from '../../../../src/protocols/cressi/edy/models.js';
import { readPacket } from '../../../../src/protocols/cressi/edy/protocol.js';
import { bytes, fromHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

// The trace has 679, 1799, 2359, 2919 and 2929 ms. The host listens after each answer: 23, 23, 17, 13, then 11 ms.
it(
  'emits its events at the times of the trace',
  eventsAre('Cressi Edy', 'plain', 'p 724ms i 1171ms 1 581ms 2 581ms (f3)', '3071ms |'),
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
  data[33] = 0xab;
  const { samples, warnings } = parse({ family: 'edy', model: 8, data });
  expect([samples.length, samples[0].depth, warnings]).toEqual([100, undefined, [expect.stringContaining('depth')]]);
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

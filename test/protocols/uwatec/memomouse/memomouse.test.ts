import { expect, it } from 'vitest';
import { divesInDump, download, repeatLog } from '../../../../src/index.js';
import { bytes } from '../../../../src/streams/index.js';
import { fastForward, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { FIXTURE_DATE, traceOf } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const { model, emulator, dives, data } = sampleDevice('memomouse', 'three-dives');
/** After the greeting and the command's ACK. */
const FIRST_PACKET = 2;

// The trace's times, and the 300 ms before the first NAK, which take no time in it.
it(
  'emits its events at the times of the trace',
  eventsAre('Memomouse', 'three-dives', 'p 866ms w 1778ms (ci12f3)', '2646ms |'),
);

it('lowers DTR when it is cancelled while waiting', async () => {
  const [scheduler, controller] = [fastForward(0), new AbortController()];
  const { transport, lines } = bench(emulator, { scheduler, fault: faultsAt({ [FIRST_PACKET]: mishaps.lost() }) });
  scheduler.schedule(() => controller.abort(), 20_000);
  const { error } = await outcomeOf(download(model, transport, { signal: controller.signal }));
  expect([error?.code, lines.at(-1)]).toEqual(['cancelled', '[20.000000] INFO: DTR: value=0']);
});

it('ends with an error when its log ends while waiting', async () => {
  const log = traceOf('memomouse', 'three-dives');
  const { error, ofType } = await outcomeOf(repeatLog(log.slice(0, log.indexOf('Poll: value=100'))).events);
  expect([ofType('waiting').length, error?.code]).toEqual([1, 'data-format']);
  expect(error?.message).toContain('The log ends');
});

it('pairs the clock with the start of the transfer, however long that takes', async () => {
  const { ofType, lines } = await downloadFrom(model, emulator, { timeout: 3000 }, { baudRate: 1200 });
  const firstPacket = lines
    .slice(lines.findIndex((line) => line.includes('waiting')))
    .find((line) => line.includes('Read'))!;
  const secondOf = (line: string) => parseInt(line.slice(1));
  expect(ofType('clock')[0].hostTime).toBe(FIXTURE_DATE / 1000 + secondOf(firstPacket));
  expect(secondOf(lines.at(-1)!)).toBeGreaterThan(secondOf(firstPacket) + 10);
});

it('mends a lost packet with a NAK, so that the user need not start again', async () => {
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [FIRST_PACKET + 3]: mishaps.lost() }) });
  const naks = writesIn(outcome.lines).filter((sent) => sent === 'A8');
  expect([outcome.data, outcome.ofType('waiting').length, naks.length]).toEqual([data, 1, 2]);
});

it('gives up on an interface that rejects every command', async () => {
  const device = sampleDevice('memomouse', 'three-dives', {}, { rejectedCommands: Infinity });
  const { error } = await downloadFrom(model, device.emulator);
  expect(error).toMatchObject({ code: 'protocol', message: expect.stringContaining('expected 60 but got A8') });
});

it('delivers the dives ahead of one that runs past the end, and then fails', async () => {
  const memory = bytes(0x55, [0, 0, 0, 0x40], dives[2], dives[1], dives[0].subarray(0, 100));
  const outcome = await outcomeOf(divesInDump(model, memory));
  expect([outcome.data, outcome.error?.code]).toEqual([data.slice(1), 'data-format']);
});

it('refuses a dump that is too short for a clock', async () => {
  const { error } = await outcomeOf(divesInDump(model, bytes(1, 2, 3)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('not 3') });
});

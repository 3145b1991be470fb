import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { divesInDump, download, parse, repeatLog } from '../../../../src/index.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, fastForward, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { be16, le16, le32, put, range } from '../../../support/building.js';
import { digest, traceOf } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';
import { expectListedStarts } from '../common/listing.js';

const { model, emulator, dives, data } = sampleDevice('aladin', 'wrapped');

it(
  'emits its events at the times of the trace',
  eventsAre('Uwatec Aladin Pro', 'wrapped', '(pw) 1061ms (ci12f3)', '1065ms |'),
);

describe('while waiting', () => {
  const log = traceOf('aladin', 'wrapped');
  const start = log.lastIndexOf('\n', log.indexOf('Read: ')) + 1;
  const zeros = 'INFO: Read: size=1, data=00\n'.repeat(5);
  const silences = 'INFO: Read: size=0, data=\nERROR: Failed to receive the answer.\n'.repeat(5);

  it('a signal cancels', async () => {
    const [scheduler, controller] = [fastForward(0), new AbortController()];
    const { transport } = bench(emulator, { scheduler, fault: () => [] });
    scheduler.schedule(() => controller.abort(), 20_000);
    const { error, ofType } = await outcomeOf(download(model, transport, { signal: controller.signal }));
    expect([error?.code, ofType('waiting').length, scheduler.now()]).toEqual(['cancelled', 1, 20_000]);
  });

  it('the zeros and silences in a log are passed over', async () => {
    const outcome = await outcomeOf(repeatLog(log.slice(0, start) + zeros + silences + log.slice(start)).events);
    expect(outcome).toMatchObject({ data, warnings: [], error: undefined });
  });

  it.each([
    ['zeros', zeros, 'data-format'],
    ['silence', zeros + silences, 'protocol'],
  ])('a log that ends in %s ends with an error', async (_, end, code) => {
    expect((await outcomeOf(repeatLog(log.slice(0, start) + end).events)).error?.code).toBe(code);
  });

  it('a byte that looks like the opening does not hide it', async () => {
    const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 0: mishaps.noise([0x55]) }) });
    expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([data, ['discarded']]);
  });
});

it('asks for another transfer after a spoilt one, though zeros keep the line busy', async () => {
  const resting = (last: Uint8Array) => [{ data: last }, ...range(900).map(() => ({ data: bytes(0), delay: 7 }))];
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 1: mishaps.changed(), 4: resting }) });
  expect([outcome.data, outcome.ofType('waiting').length]).toEqual([data, 2]);
  expect(outcome.warnings).toMatchObject([{ code: 'retry', message: expect.stringContaining('checksum') }]);
});

it('keeps the key of a dive whose profile has been overwritten', async () => {
  const device = sampleDevice('aladin', 'overwritten-profiles');
  const before = await downloadFrom(model, emulate(device.model, { dives: device.dives.slice(-1) }));
  const after = await downloadFrom(model, device.emulator);
  expect([after.keys.at(-1), after.dives.at(-1)!.record.data.length]).toEqual([before.keys[0], 18]);
});

it('delivers a dive from after a reset of the clock, and doubts the start of those before', async () => {
  // Seven minutes, and the greatest depth of each one's samples.
  const newest = put(dives[0].slice(), { 4: [0, 7, ...be16(69 << 6)], 11: le32(5000) });
  const earlier = put(dives[1].slice(), { 4: [0, 7, ...be16(145 << 6)] });
  const reset = emulate(model, { dives: [newest, earlier, ...dives.slice(2)], deviceTime: 9000 });
  const outcome = await downloadFrom(model, reset, { fingerprint: dives[2].subarray(11, 15) });
  expect(outcome.data).toEqual([newest, earlier].map(toHex));
  expect(outcome.dives.map(({ dive }) => dive!.warnings)).toEqual([undefined, [expect.stringContaining('reset')]]);
});

it('keeps the samples of a profile that breaks off, and gives no start without a clock', () => {
  const dive = parse({
    family: 'aladin',
    model: model.number,
    data: put(dives[0].slice(0, 18 + 28), { 16: le16(28) }),
  });
  expect([dive.start, dive.samples.length, dive.warnings?.[0]]).toEqual([
    undefined,
    3,
    expect.stringContaining('60 s'),
  ]);
});

it.each([
  [2047, '2048 bytes, not 2047'],
  [2048, 'starts with AAAAAA00'],
])('refuses %i zeros as a dump', async (size, message) => {
  const { error } = await outcomeOf(divesInDump(model, new Uint8Array(size)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining(message) });
});

it('lists the starts that its dives have', () => expectListedStarts('aladin', 'wrapped'));

describeRealData('real Aladin dumps', () => {
  it.each([
    ['jtb0', 1_777_878, 982_305_209, 'b6c67c49039a6756'],
    ['jtb1', 1_777_878, 982_664_767, '6756219992cd4059'],
    ['memoaladin', 1_388_683, 1_454_435_838, '62f0e13e74ba7ceb'],
  ])('%s gives the records that the reference gets', async (name, serial, deviceTime, expected) => {
    const memory = new Uint8Array(readFileSync(realPath(`corpus/dumps/aladin/${name}-dump.bin`)));
    const outcome = await outcomeOf(divesInDump(model, memory));
    expect(outcome).toMatchObject({ error: undefined, warnings: [] });
    expect(outcome.dives[0].record).toMatchObject({ serial, clock: { deviceTime } });
    expect(digest(outcome.dives.map(({ record }) => digest(record.data)).join())).toBe(expected);
    expect(outcome.dives.filter(({ error }) => error)).toEqual([]);
  });
});

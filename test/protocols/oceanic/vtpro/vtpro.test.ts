import { describe, expect, it } from 'vitest';
import { findModel, parse, supports } from '../../../../src/index.js';
import { inBlocks, PAGES } from '../../../../src/protocols/oceanic/common/blocks.js';
import { bytes, fromHex, toHex } from '../../../../src/streams/index.js';
import { faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom } from '../../../support/running.js';

const [vtPro, aeris] = ['VT Pro', '500 AI'].map(findModel);

it(
  'emits its events at the times of the trace',
  eventsAre('VT Pro', 'ring', 'p 277ms (vi) 235ms 1 218ms 2 145ms (f3)', '886ms |'),
);

it('waits the six seconds that the calibration takes', async () => {
  const { emulator, data } = sampleDevice('vtpro', 'ring');
  const outcome = await downloadFrom(vtPro, emulator, {}, { fault: faultsAt({ 4: mishaps.late(6000) }) });
  expect(outcome.answers[4]).toEqual(fromHex('5A0000'));
  expect(outcome).toMatchObject({ data, warnings: [] });
});

it('goes on if the cable cannot be calibrated', async () => {
  const { emulator, data } = sampleDevice('vtpro', 'ring');
  const fault = (answer: Uint8Array) => [{ data: toHex(answer) === '5A0000' ? fromHex('A5') : answer }];
  const outcome = await downloadFrom(vtPro, emulator, {}, { fault });
  expect([outcome.data, outcome.error, outcome.warnings.at(-1).code]).toEqual([data, undefined, 'odd-device']);
});

it("goes by the version, not the chosen model, for a Wisdom's memory", async () => {
  const { emulator, data } = sampleDevice('vtpro', 'sherwood-wisdom');
  expect(await downloadFrom(vtPro, emulator)).toMatchObject({ data, warnings: [] });
});

it('reads a version that is not known like a VT Pro', async () => {
  const { emulator, data } = sampleDevice('vtpro', 'ring', {}, { version: 'NEWMODEL 1A 256K' });
  expect(await downloadFrom(vtPro, emulator)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
});

describe('the 500 AI', () => {
  const withRange = (first: number, last: number) => {
    const page = bytes(0x5a, inBlocks(PAGES, put(new Uint8Array(16), { 2: [first, last] })));
    return downloadFrom(
      aeris,
      sampleDevice('vtpro', 'index').emulator,
      {},
      { fault: faultsAt({ 4: () => [{ data: page }] }) },
    );
  };

  it('has no dives if its range of entries is empty', async () =>
    expect(await withRange(1, 0)).toMatchObject({ data: [], error: undefined, warnings: [] }));

  it('refuses a range that runs backwards', async () =>
    expect((await withRange(9, 2)).error).toMatchObject({
      code: 'data-format',
      message: expect.stringContaining('entry 9'),
    }));

  it('alone has no logbook in its dump', () =>
    expect([aeris, vtPro].map((model) => supports(model, 'dives-in-dump'))).toEqual([false, true]));
});

describe('samples every 30 s', () => {
  function stamped(...minutes: number[]) {
    const dive = sampleDevice('vtpro', 'ring').dives[1];
    const samples = minutes.map((minute) => bytes(minute, 0, 0, 10, 0, 0, 70, 0));
    const { samples: read, warnings } = parse({
      family: 'vtpro',
      model: vtPro.number,
      data: bytes(dive.subarray(0, 40), ...samples, put(dive.slice(-16), { 0: [10, 0] })),
    });
    return [read.map(({ time }) => time), warnings];
  }

  it.each([
    ['lose only one that runs backwards', [0, 1, 0, 1], [30, 90, 120], 'offset 56 is out of order'],
    ['lose only one that leaps ahead', [0, 9, 0, 1], [30, 60, 90], 'offset 48 is out of order'],
    ['go on after a gap', [0, 0, 5, 5], [30, 60, 330, 360], 'gap before its minute 5'],
    ['lose the third of a minute', [0, 0, 0, 1], [30, 60, 90], 'offset 56 is one too many'],
  ])('%s, with a warning', (_, minutes, times, warning) =>
    expect(stamped(...minutes)).toEqual([times, [expect.stringContaining(warning)]]),
  );
});

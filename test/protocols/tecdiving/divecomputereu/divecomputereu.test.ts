import { expect, it } from 'vitest';
import { listDives, parse } from '../../../../src/index.js';
import { frameOf } from '../../../../src/protocols/tecdiving/divecomputereu/frames.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { be16, be32, put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom } from '../../../support/running.js';

const { model, dives, data, emulator } = sampleDevice('divecomputereu', 'plain');

it(
  'emits its events at the times of the trace',
  eventsAre(model.name, 'plain', 'p 405ms (iv) 618ms 1 318ms 2 318ms (f3)', '1966ms |'),
);

it('answers that take 8 s to begin need no retry', async () => {
  expect(await downloadFrom(model, emulator, {}, { latency: 8000 })).toMatchObject({ data, warnings: [] });
});

it('keeps the fractions of the average and the greatest depth', () => {
  const dive = put(dives[0].slice(), { 27: be16(1289), 29: be16(317) });
  expect(parse({ family: 'divecomputereu', model: 0, data: dive })).toMatchObject({
    averageDepth: 12.89,
    maxDepth: 31.7,
  });
});

it('does not take a doubled part of a profile for the next', async () => {
  const long = sampleDevice('divecomputereu', 'plain', { count: 1, samples: 2000 });
  const outcome = await downloadFrom(model, long.emulator, {}, { fault: faultsAt({ 3: mishaps.doubled() }) });
  expect([outcome.data, outcome.warnings[0].code]).toEqual([long.data, 'retry']);
});

it('a dive with an impossible length costs no other', async () => {
  const device = emulate(model, { dives: dives.with(1, put(dives[1].slice(), { 36: be32(0xffff_ffff) })) });
  const outcome = await downloadFrom(model, device);
  expect([outcome.data, outcome.error?.code]).toEqual([[data[0], data[2]], 'data-format']);
});

it('reads on after a greeting that is longer, or differs when it is repeated', async () => {
  const greetingWith = (extra: number) => (answer: Uint8Array) => [
    { data: frameOf(0x56, bytes(answer.subarray(7, -4), extra)) },
  ];
  const fault = faultsAt({ 0: greetingWith(1), 1: mishaps.lost(), 2: greetingWith(2) });
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([
    dives.map(toHex),
    ['unknown-device', 'retry'],
  ]);
});

it('reads a dive whose parts truly are equal just once', async () => {
  const [dive] = sampleDevice('divecomputereu', 'plain', { count: 1, samples: 2000 }).dives;
  const outcome = await downloadFrom(model, emulate(model, { dives: [dive.fill(7, 100)] }));
  expect([outcome.data, outcome.warnings, outcome.answers.length]).toEqual([[toHex(dive)], [], 5]);
});

it('under verify, does not let a doubled part make up for a lost one', async () => {
  const long = sampleDevice('divecomputereu', 'plain', { count: 1, samples: 2000 });
  // The greeting and the list have each come twice.
  const fault = faultsAt({ 5: mishaps.doubled(), 6: mishaps.lost() });
  const outcome = await downloadFrom(model, long.emulator, { verify: true }, { fault });
  expect(outcome).toMatchObject({ data: long.data, warnings: [{ code: 'retry' }] });
});

it('keeps the samples of a dive whose interval is 0, and warns', () => {
  const { samples, warnings } = parse({ family: 'divecomputereu', model: 0, data: put(dives[0].slice(), { 47: 0 }) });
  expect([samples.length, warnings![0]]).toEqual([14, expect.stringContaining('interval is 0')]);
});

it('lists each dive with the minute of its start', async () => {
  const listed = await listDives(model, bench(emulator).transport);
  const starts: any[] = (await downloadFrom(model, emulator)).dives.map(({ dive }) => dive!.start);
  expect(listed.map(({ start }) => start)).toEqual(
    starts.map(({ wallTime }) => ({ wallTime: `${wallTime.slice(0, -2)}00` })),
  );
});

it('keeps the whole samples of a dive that is cut', () => {
  const { samples, warnings } = parse({ family: 'divecomputereu', model: 0, data: dives[0].subarray(0, -1) });
  expect([samples.length, warnings![0]]).toEqual([13, 'Its header announces 212 bytes, but it has 211']);
});

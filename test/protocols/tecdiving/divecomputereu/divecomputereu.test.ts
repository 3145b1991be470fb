import { expect, it } from 'vitest';
import { parse } from '../../../../src/index.js';
import { frameOf } from '../../../../src/protocols/tecdiving/divecomputereu/frames.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { be16, be32, put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom } from '../../../support/running.js';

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

import { expect, it } from 'vitest';
import { divesInDump, parse } from '../../../../src/index.js';
import { sensus } from '../../../../src/protocols/reefnet/sensus/index.js';
import { toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { Dice } from '../../../support/dice.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom, outcomeOf } from '../../../support/running.js';
import { expectListedStarts } from '../../uwatec/common/listing.js';
import { diveThrough } from './builder.js';

const model = sensus.defaultModel;
const { dives, data, emulator } = sampleDevice('sensus', 'plain');
const atOnce = { chunkSize: Infinity, baudRate: Infinity };

it(
  'emits its events at the times of the trace',
  eventsAre(model.name, 'plain', 'p 17ms (civ) 16897ms (12f3)', '16920ms |'),
);

it('does not take depths of 242 and 241 feet for the start of a dive', async () => {
  const deep = diveThrough(
    new Dice('deep'),
    90_000_000,
    [10, 90, 170, 242, 240, 240, 240, 240, 241, 239, 235, 150, 60],
  );
  expect([deep[11], deep[17]]).toEqual([0xff, 0xfe]);
  const outcome = await downloadFrom(model, emulate(model, { dives: [deep, ...dives] }), {}, atOnce);
  expect(outcome).toMatchObject({ data: [toHex(deep), ...data], warnings: [] });
});

it('delivers the dives around one that has no end', async () => {
  const device = emulate(model, { dives: dives.with(1, dives[1].subarray(0, -5)) });
  expect(await downloadFrom(model, device, {}, atOnce)).toMatchObject({
    data: [data[0], data[2]],
    warnings: [{ code: 'skipped' }],
    error: undefined,
  });
});

it('catches a changed byte of the clock under verify', async () => {
  const fault = faultsAt({ 1: (answer) => [{ data: answer.with(10, answer[10] ^ 1) }] });
  const { ofType, warnings } = await downloadFrom(model, emulator, { verify: true }, { ...atOnce, fault });
  expect([ofType('clock'), warnings]).toMatchObject([[{ deviceTime: 100_000_000 }], [{ code: 'retry' }]]);
});

it('does not file the memory of another device under the first', async () => {
  const fault = (answer: Uint8Array, index: number) =>
    index === 1
      ? mishaps.changed()(answer)
      : [{ data: index > 1 && answer.length === 12 ? answer.with(6, 0) : answer }];
  const outcome = await downloadFrom(model, emulator, {}, { ...atOnce, fault });
  expect([outcome.data, outcome.error?.code]).toEqual([[], 'protocol']);
  expect(outcome.warnings.map(({ message }) => message).join()).toContain('in place of the device 12345');
});

it('works out depths for the water and air that it is told of', () => {
  const raw = { family: 'sensus', model: 1, data: diveThrough(new Dice('lake'), 1, [33]) };
  // Two atmospheres, less 0.8 bar of air, in fresh water.
  expect(parse(raw, { density: 1000, surfacePressure: 0.8 }).maxDepth).toBeCloseTo(122_650 / 9806.65, 6);
});

it('refuses a dump of the wrong size', async () => {
  const { error } = await outcomeOf(divesInDump(model, new Uint8Array(1000)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('32768') });
});

it('leaves the handshake that its emulator is given as it was, even in a Buffer', () => {
  const handshake = Buffer.alloc(10, 0x31);
  emulate(model, { vendorData: [handshake], serial: 7 });
  expect(handshake).toEqual(Buffer.alloc(10, 0x31));
});

it('lists the starts that its dives have', () => expectListedStarts('sensus', 'plain'));

it('finds a dive whose first temperature is out of range', async () => {
  const odd = dives.with(1, dives[1].with(8, 0xf0));
  const outcome = await downloadFrom(model, emulate(model, { dives: odd }), {}, atOnce);
  expect(outcome.data).toEqual(odd.map(toHex));
});

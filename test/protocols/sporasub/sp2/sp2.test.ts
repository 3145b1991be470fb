import { expect, it } from 'vitest';
import { findModel, listDives, parse, readMemory, timesync } from '../../../../src/index.js';
import { frameOf } from '../../../../src/protocols/sporasub/sp2/protocol.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, put } from '../../../support/building.js';
import { NEW_TIME } from '../../../support/kit.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const model = findModel('Sporasub SP2');
const { emulator, dives, data } = sampleDevice('sp2', 'download');

// In the trace the memory is in at 2150 ms. Blank packets are held for 11 ms at each end of a run of 64, which is 16 times.
it(
  'emits its events at the times of the trace',
  eventsAre('Sporasub SP2', 'download', 'p 101ms (iv) 2220ms (12f3)', '2326ms |', { stepsPerDive: 0 }),
);

it('reads a range of several packets in order', async () => {
  const { ofType } = await outcomeOf(readMemory(model, bench(emulator).transport, { address: 0x60, size: 168 }));
  expect(toHex(ofType('memory')[0].data)).toBe(data[2]);
});

it('reads only the headers when every dive is held', async () => {
  const { keys } = await downloadFrom(model, emulator);
  const { lines, error } = await downloadFrom(model, emulator, { held: keys });
  expect([error, writesIn(lines).map((sent) => sent.slice(8, 14))]).toEqual([
    undefined,
    ['100010', '120000', '120001', '128001'],
  ]);
});

it('says so when the memory holds fewer dives than it counts', async () => {
  const memory = put(new Uint8Array(0x10000), { 2: [...le16(2), ...le16(0x120)], 0x60: dives[2] });
  expect(await downloadFrom(model, emulate(model, { memory }))).toMatchObject({
    data: [data[2]],
    warnings: [{ code: 'skipped', message: 'The device counts 2 dives, but its memory holds 1' }],
  });
});

it('goes on after a longer version', async () => {
  const newer = emulate(model, { dives, vendorData: [new Uint8Array(30).fill(1)] });
  expect(await downloadFrom(model, newer)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
});

it('reports a time that is refused, by the device or beforehand', async () => {
  const fault = faultsAt({ 1: () => [{ data: frameOf(bytes(0x3a, 5)) }] });
  const refused = await outcomeOf(timesync(model, bench(emulator, { fault }).transport, NEW_TIME));
  expect(refused.error?.message).toContain('refused the time, with the code 05');
  const early = await outcomeOf(timesync(model, bench(emulator).transport, { time: new Date('1999-06-01') }));
  expect(early.error?.code).toBe('invalid-argument');
});

it('keeps the samples of a record that is cut short, unless it has no date either', () => {
  const raw = { family: 'sp2', model: 0, data: dives[2].slice(0, 102) };
  expect(parse(raw)).toMatchObject({ samples: { length: 17 }, warnings: [expect.stringContaining('announces 168')] });
  expect(() => parse({ ...raw, data: put(raw.data, { 3: 0 }) })).toThrow(/announces 168/);
});

it('refuses a dump of the wrong size', () => {
  expect(() => emulate(model, { memory: new Uint8Array(10) })).toThrow(/has 65536 bytes/);
});

it('lists the starts of its dives', async () => {
  const { dives: parsed } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});

import { expect, it } from 'vitest';
import { findModel, listDives, parse } from '../../../../src/index.js';
import { finalBlock } from '../../../../src/protocols/shearwater/predator/emulator.js';
import { joinBytes, toHex } from '../../../../src/streams/bytes/bytes.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { be16, put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom } from '../../../support/running.js';

const model = findModel('Shearwater Predator');
const { dives, data, emulator } = sampleDevice('predator', 'download');
const quick = { uploadBlockSize: 252 };
const withoutFinal = (dive: Uint8Array) => dive.subarray(0, -128);

it(
  'emits its events at the times of the trace',
  eventsAre('Shearwater Predator', 'download', 'p 1343ms (fi123)', '1346ms |', { stepsPerDive: 0 }),
);

it('starts the upload over if the device does not repeat a block', async () => {
  const forgetful = emulate(model, { dives, ...quick, repeatsBlocks: false });
  const outcome = await downloadFrom(model, forgetful, {}, { fault: faultsAt({ 3: mishaps.lost() }) });
  expect([outcome.data, outcome.error]).toEqual([data, undefined]);
});

it('a dive whose two numbers differ does not keep the others back', async () => {
  const spoiled = dives.map((dive, place) => (place === 1 ? put(dive.slice(), { 2: be16(900) }) : dive));
  const outcome = await downloadFrom(model, emulate(model, { dives: spoiled, ...quick }));
  expect([outcome.data, outcome.error]).toEqual([[data[0], data[2]], undefined]);
  expect(outcome.warnings).toMatchObject([{ code: 'skipped' }, { code: 'skipped' }]);
});

it('lists the starts that the dives have', async () => {
  const listed = await listDives(model, bench(emulator).transport);
  const { dives: fetched } = await downloadFrom(model, emulator);
  expect(listed.map(({ start }) => start)).toEqual(fetched.map(({ dive }) => dive!.start!));
  expect(listed.filter(({ start }) => start)).toHaveLength(3);
});

it('reads a Petrel, which sends its newest dive first', async () => {
  const final = finalBlock(3);
  const memory = put(new Uint8Array(0x20080).fill(0xff), { 0: joinBytes(dives.map(withoutFinal)), 0x20000: final });
  const outcome = await downloadFrom(model, emulate(model, { memory, ...quick }));
  expect(outcome.data).toEqual(dives.map((dive) => toHex(withoutFinal(dive)) + toHex(final)));
  expect(outcome.dives.map(({ error }) => error)).toEqual([undefined, undefined, undefined]);
});

it('parses a record without its final block, and takes no pressures from the next sample', () => {
  const raw = { family: 'predator', model: 2, data: dives[0] };
  expect(parse({ ...raw, data: withoutFinal(dives[0]) })).toEqual(parse(raw));
  expect(parse({ ...raw, data: put(dives[0].slice(), { 127: 7 }) }).tanks).toEqual([]);
});

it("gives the dive's number, firmware and battery", () => {
  const data = put(dives[0].slice(), { 2: be16(212), 9: 35, 19: 0x71 });
  const { number, firmware, batteries } = parse({ family: 'predator', model: 2, data });
  expect([number, firmware, batteries]).toEqual([212, '71', [{ beginVoltage: 3.5 }]]);
});

it('a record that is cut short keeps its start and its samples, with a warning', () => {
  const raw = { family: 'predator', model: 2, data: dives[0] };
  const [whole, cut] = [parse(raw), parse({ ...raw, data: dives[0].subarray(0, 128 + 9 * 16 + 5) })];
  expect([cut.start, cut.duration, cut.maxDepth]).toEqual([whole.start, undefined, undefined]);
  expect(cut.samples.map(({ depth }) => depth)).toEqual(whole.samples.slice(0, 9).map(({ depth }) => depth));
  expect(cut.warnings).toContainEqual(expect.stringContaining('end of the dive is missing'));
});

it('refuses a dump of the wrong size', () => {
  expect(() => emulate(model, { memory: new Uint8Array(10) })).toThrow(/has 131200 bytes/);
});

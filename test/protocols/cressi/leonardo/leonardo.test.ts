import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { divesInDump, dump, listDives, parse } from '../../../../src/index.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

const { model, emulator, data } = sampleDevice('leonardo', 'plain');

it('emits its events at the times of the trace', eventsAre('Cressi Leonardo', 'plain', 'p 3074ms (i12f3)', '3075ms |'));

it('delivers the dives on both sides of one whose marks are damaged, and then fails', async () => {
  const [{ data: memory }] = (await outcomeOf(dump(model, bench(emulator).transport))).ofType('memory');
  memory[0x1438 + 64] ^= 1;
  const outcome = await outcomeOf(divesInDump(model, memory));
  expect([outcome.data, outcome.error?.code]).toEqual([[data[0], data[2]], 'data-format']);
});

it('takes a profile that ends with the ring to be followed by one at its start', async () => {
  const device = sampleDevice('leonardo', 'plain', { options: { ringOffset: 1 - 63 / (32_000 - 0x1438) } });
  expect(toHex(device.dives[1].subarray(2, 4))).toBe('3814');
  expect(await downloadFrom(model, device.emulator)).toMatchObject({ data: device.data, error: undefined });
});

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('leonardo', 'plain');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});

it('looks past the checkpoint for a dive that is not held', async () => {
  const { keys } = await downloadFrom(model, emulator);
  const outcome = await downloadFrom(model, emulator, { checkpoint: keys[0], held: keys.slice(0, 2) });
  expect(outcome.data).toEqual([data[2]]);
});

it('reads a record whose profile is cut short, with a warning', () => {
  const [dive] = sampleDevice('leonardo', 'plain').dives;
  // The greatest depth of its samples.
  put(dive, { 0x20: le16(195) });
  const { samples, warnings } = parse({ family: 'leonardo', model: 1, data: dive.subarray(0, -4) });
  expect([samples.length, warnings]).toEqual([28, [expect.stringContaining('56 bytes')]]);
});

describe('the bits above a depth', () => {
  const [STOP, LEVEL] = [0x0800, 0x4000];
  const words = [0, STOP, STOP | LEVEL, 2 * LEVEL, 3 * LEVEL].flatMap((bits) => le16(bits | 100));
  const header = put(new Uint8Array(82), { 0: [7, 1, 0x38, 0x14, 0x44, 0x14, 5, 0, 26, 6, 1, 10, 30], 0x19: 21 });
  const parsedAs = (number: number) => parse({ family: 'leonardo', model: number, data: bytes(header, words) });
  const ascentsOf = (number: number) => parsedAs(number).samples.map(({ events }) => events?.[0].value);
  const stopsOf = (number: number) => parsedAs(number).samples.map(({ deco }) => deco?.type);

  it("tell of a Leonardo's stop, and of its end", () =>
    expect(stopsOf(1)).toEqual([undefined, 'deco-stop', 'deco-stop', 'no-stop', undefined]));

  it("are a Leonardo's ascent alarm only at level 3", () =>
    expect(ascentsOf(1)).toEqual([undefined, undefined, undefined, undefined, 3]));

  it('give every ascent level and no stop on a Giotto', () =>
    expect([ascentsOf(4), stopsOf(4).filter(Boolean)]).toEqual([[undefined, undefined, 1, 2, 3], []]));
});

it("reads the dive's number", () => {
  const [dive] = sampleDevice('leonardo', 'plain').dives;
  expect(parse({ family: 'leonardo', model: 1, data: put(dive, { 0: le16(263) }) }).number).toBe(263);
});

describeRealData('a real Leonardo dive', () => {
  it('is found where its header says', async () => {
    const dive = new Uint8Array(readFileSync(realPath('corpus/dives/leonardo/submersion.bin')));
    const outcome = await downloadFrom(model, emulate(model, { dives: [dive] }));
    expect([outcome.data, outcome.ofType('warning')]).toEqual([[toHex(dive)], []]);
  });
});

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { divesInDump, dump, listDives, parse } from '../../../../src/index.js';
import { toHex } from '../../../../src/streams/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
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
  const { samples, warnings } = parse({ family: 'leonardo', model: 1, data: dive.subarray(0, -4) });
  expect([samples.length, warnings]).toEqual([28, [expect.stringContaining('56 bytes')]]);
});

describeRealData('a real Leonardo dive', () => {
  it('is found where its header says', async () => {
    const dive = new Uint8Array(readFileSync(realPath('corpus/dives/leonardo/submersion.bin')));
    const outcome = await downloadFrom(model, emulate(model, { dives: [dive] }));
    expect([outcome.data, outcome.ofType('warning')]).toEqual([[toHex(dive)], []]);
  });
});

import { expect, it } from 'vitest';
import { sensuspro, writeInterval } from '../../../../src/protocols/reefnet/sensuspro/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';
import { expectListedStarts } from '../../uwatec/common/listing.js';

const model = sensuspro.defaultModel;
const { dives, data, emulator } = sampleDevice('sensuspro', 'plain');
const atOnce = { chunkSize: Infinity, baudRate: Infinity };

it(
  'emits its events at the times of the trace',
  eventsAre(model.name, 'plain', 'p 15ms (civ) 29258ms (12f3)', '29279ms |'),
);

it('clears the break when no handshake comes', async () => {
  const { lines } = await downloadFrom(model, emulator, { retries: 1 }, { fault: () => [] });
  expect(lines.flatMap((line) => /Break: value=(\d)/.exec(line)?.[1] ?? [])).toEqual(['1', '0', '1', '0']);
});

it('downloads over a link that carries no break', async () => {
  const bridged = { ...emulator, connect: (onAnswer) => ({ ...emulator.connect(onAnswer), signal: undefined }) };
  expect(await downloadFrom(model, bridged, {}, atOnce)).toMatchObject({ data, warnings: [] });
});

it('delivers the dives around one that has no end', async () => {
  const device = emulate(model, { dives: dives.with(1, dives[1].subarray(0, -2)) });
  expect(await downloadFrom(model, device, {}, atOnce)).toMatchObject({
    data: [data[0], data[2]],
    warnings: [{ code: 'skipped' }],
    error: undefined,
  });
});

it.each([0, 128, 1.5, NaN])('refuses the interval %d before it opens the port', async (interval) => {
  const { transport, lines } = bench(emulator);
  const { error } = await outcomeOf(writeInterval(model, transport, interval));
  expect([error?.code, lines]).toEqual(['invalid-argument', []]);
});

it('lists the starts that its dives have', () => expectListedStarts('sensuspro', 'plain'));

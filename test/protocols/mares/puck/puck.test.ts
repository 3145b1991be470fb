import { expect, it } from 'vitest';
import { listDives, repeatLog } from '../../../../src/index.js';
import { toHex } from '../../../../src/streams/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

it('emits its events at the times of the trace', () => {
  // The trace ends at 9,747 ms. Equal packets are held for twice the latency of 19 ms, and 3: the first of them, and two in each 64.
  const end = 9747 + 41 * 17;
  return eventsAre('Mares Puck', 'plain', `p 18ms i ${end - 20}ms (123f)`, `${end}ms |`)();
});

it('reads little when dives are held, even ones that are gone, and so does its trace', async () => {
  const { model, emulator, data } = sampleDevice('puck', 'plain');
  const { answers, lines, ...outcome } = await downloadFrom(model, emulator, {
    held: ['puck-12345-0101010101-00000000'],
  });
  expect(outcome.data).toEqual(data);
  expect(answers.length).toBeLessThan(15);
  expect(await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events)).toMatchObject({
    data,
    error: undefined,
  });
});

it('delivers the dives ahead of a damaged one, and then fails', async () => {
  const { model, dives } = sampleDevice('puck', 'plain');
  dives[1][dives[1].length - 3] -= 1;
  const { data, error } = await downloadFrom(model, emulate(model, { dives }), { fingerprint: '0000000001' });
  expect([data, error?.code]).toEqual([[toHex(dives[0])], 'data-format']);
});

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('puck', 'plain');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});

import { expect, it } from 'vitest';
import { repeatLog } from '../../../../src/index.js';
import { toHex } from '../../../../src/streams/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { traceOf } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom, outcomeOf } from '../../../support/running.js';

it('emits its events at the times of the trace', () => {
  // The trace ends at 9,747 ms. A packet that equals the one before is held for twice the latency of 19 ms, and 3.
  const packets = [...traceOf('puck', 'plain').matchAll(/Read: .*data=(\w+)/g)].map(([, data]) => data).slice(1);
  const end = 9747 + 41 * packets.filter((packet, place) => packet === packets[place - 1]).length;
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

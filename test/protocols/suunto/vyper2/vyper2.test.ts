import { concat, ignoreElements, map, timer } from 'rxjs';
import { expect, it } from 'vitest';
import { download, listDives, timesync } from '../../../../src/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { traceOf } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const { model, emulator } = sampleDevice('vyper2', 'plain');
const trace = traceOf('vyper2', 'plain');

/** The pauses between each write and the turning of the line. */
const turnarounds = (log: string) => [...log.matchAll(/Write: .*\n.*Sleep: value=(\d+)/g)].map(([, ms]) => Number(ms));

// The reference measures a pause on the real clock, so the times differ a little each time that the trace is made.
const [greeted, identified, first, second, last] = [
  ...trace.matchAll(/\[([\d.]+)\] (INFO: Read: size=8,|Event|Dive)/g),
].map(([, seconds]) => Math.round(Number(seconds) * 1000));
const gap = (from: number, to: number) => `${to - from - 1}ms`;

it(
  'emits its events at the times of the trace',
  eventsAre(
    model.name,
    'plain',
    `p ${gap(0, greeted)} v ${gap(greeted, identified)} i ${gap(identified, first)} 1 ${gap(first, second)} 2 ${gap(second, last)} (f3)`,
    `${last}ms |`,
  ),
);

it('turns the line around once the bytes have left, and no sooner than the reference', async () => {
  const [version, ...reads] = turnarounds((await downloadFrom(model, emulator)).lines.join('\n'));
  // Four bytes take 4.2 ms, seven take 7.3 ms, and the margin is 2 ms.
  expect([version, new Set(reads)]).toEqual([7, new Set([10])]);
  expect(reads[0]).toBeGreaterThanOrEqual(Math.max(...turnarounds(trace)));
});

it.each(['plain', 'suunto-helo2-21'])('%s lists each dive with its start', async (name) => {
  const { model: device, emulator } = sampleDevice('vyper2', name);
  const listed = await listDives(device, bench(emulator).transport);
  const { dives } = await downloadFrom(device, emulator);
  expect(listed.map(({ start }) => start)).toEqual(dives.map(({ dive }) => dive!.start ?? 'a start'));
});

it('counts the time that a write took', async () => {
  const { transport, lines } = bench(emulator);
  const draining = transport.pipe(
    map((link) => {
      const write = link.write.bind(link);
      return Object.assign(link, {
        write: (data) => concat(write(data), timer(4, link.scheduler).pipe(ignoreElements())),
      });
    }),
  );
  await outcomeOf(download(model, draining));
  expect(turnarounds(lines.join('\n')).slice(0, 2)).toEqual([3, 6]);
});

it('reads the time after its pauses', async () => {
  const { transport, lines } = bench(emulator);
  await outcomeOf(timesync(model, transport, { timeZone: 'UTC' }));
  expect(writesIn(lines)[1].slice(6, 20)).toBe('07EA0101000001');
});

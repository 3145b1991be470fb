import { deepStrictEqual } from 'node:assert';
import { test } from 'node:test';
import { download, parseWith } from 'divestream';
import { contractOf, emulate, faultsAt, mishaps, virtualLink } from 'divestream/testing';
import { filter, map } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { puffer } from '../src/index.js';
import { diveOn } from './dives.js';

const model = puffer.defaultModel;
const dives = [3, 2, 1].map((day) => diveOn(day, 20 * day));

test('reads a dive', () => {
  const { start, duration, maxDepth, samples } = parseWith(model, { family: 'puffer', model: 7, data: diveOn(2, 40) });
  deepStrictEqual([start, duration, maxDepth], [{ wallTime: '2026-01-02T09:00:00' }, 400, 5.4]);
  deepStrictEqual(samples[0], { time: 10, depth: 5.01, temperature: 24 });
});

test('asks again for a dive whose answer is lost', () => {
  const scheduler = new TestScheduler(deepStrictEqual);
  scheduler.run(({ expectObservable }) => {
    const fault = faultsAt({ 3: mishaps.lost() });
    const link = virtualLink(emulate(model, { dives }), { scheduler, baudRate: Infinity, latency: 5, fault });
    const types = download(model, link).pipe(
      map(({ type }) => type),
      filter((type) => type !== 'progress'),
    );
    // Each answer takes 5 ms. The lost one costs the time-out of 1000 ms and the quiet of 100 ms.
    expectObservable(types).toBe('5ms i 9ms d 999ms w 104ms d 4ms (d|)', { i: 'devinfo', d: 'dive', w: 'warning' });
  });
});

const longDives = () => [4, 3, 2, 1].map((day) => diveOn(day, 1000 + day));
for (const { name, run } of contractOf({ model, dives, longDives, hasChecksum: true })) test(name, run);

import { lastValueFrom, map, of, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { download, viewState } from '../../src/index.js';
import { demoDevice, fastForward, faultsAt, mishaps, virtualLink } from '../../src/testing/index.js';
import { failure, marbles } from '../support/marbles.js';

const progress = (current: number) => ({ type: 'progress', current, maximum: 100 }) as const;

/** The state after progress to these percentages, at these milliseconds. */
async function after(...marks: [time: number, percent: number][]) {
  let now = 0;
  const events = of(...marks).pipe(map(([time, percent]) => ((now = time), progress(percent))));
  return (await lastValueFrom(events.pipe(viewState({ scheduler: { now: () => now } }), toArray()))).at(-2)!;
}

it(
  'goes through the phases, and starts before any event',
  marbles((m) => {
    const device = { type: 'devinfo', model: 1, firmware: 2, serial: 3 } as const;
    const events = m.cold('-z-w-d-p-|', {
      z: progress(0),
      w: { type: 'waiting' } as const,
      d: device,
      p: progress(40),
    });
    const shown = events.pipe(
      viewState(),
      map(({ phase, fraction }) => `${phase} ${fraction}`),
    );
    m.expect(shown).toBeObservable('cc-w-t-p-(e|)', {
      c: 'connecting 0',
      w: 'waiting 0',
      t: 'transferring 0',
      p: 'transferring 0.4',
      e: 'done 1',
    });
  }),
);

it.each([
  [failure('timeout', 'Silence'), 'failed timeout'],
  [failure('cancelled', 'Stopped'), 'cancelled cancelled'],
  [new TypeError('Not ours'), 'failed io'],
])('makes %s the last state', (error, expected) =>
  marbles((m) => {
    const shown = m.cold<never>('--#', {}, error).pipe(
      viewState(),
      map((state) => `${state.phase} ${state.error?.code}`),
    );
    m.expect(shown).toBeObservable('c-(e|)', { c: 'connecting undefined', e: expected });
  })(),
);

it(
  'unsubscribes from the events',
  marbles((m) => {
    const events = m.cold<never>('-----');
    m.expect(
      events.pipe(
        viewState(),
        map(({ phase }) => phase),
      ),
      '^-!',
    ).toBeObservable('c', { c: 'connecting' });
    m.expect(events).toHaveSubscriptions('^-!');
  }),
);

it('estimates nothing from a moment, nor a time left from a standstill', async () => {
  expect(await after([0, 1], [100, 50])).toMatchObject({ rate: undefined, timeLeft: undefined });
  expect(await after([0, 5], [2000, 5])).toMatchObject({ rate: 0, timeLeft: undefined });
});

it('leaves the wait for the device out of the rate', async () => {
  expect(await after([0, 0], [60_000, 25], [62_000, 50])).toMatchObject({ rate: 0.125, timeLeft: 4 });
});

it('goes by the recent rate, however seldom progress comes', async () => {
  const { timeLeft } = await after([0, 1], [1000, 50], [31_000, 60], [61_000, 70]);
  expect(timeLeft).toBeCloseTo(90);
});

it('keeps the device, the warnings and the dives of a download that fails', async () => {
  const { model, emulator } = demoDevice();
  const fault = faultsAt({ 8: mishaps.lost(), 60: mishaps.disconnect() });
  const events = download(model, virtualLink(emulator, { fault, scheduler: fastForward() }));
  const states = await lastValueFrom(events.pipe(viewState(), toArray()));
  const last = states.at(-1)!;
  expect(last).toMatchObject({ phase: 'failed', error: { code: 'io' }, device: { serial: 0x2a41c7 } });
  expect(last.warnings.map(({ code }) => code)).toContain('retry');
  expect(last.dives[0].dive?.start).toEqual({ wallTime: '2025-10-15T12:05:00' });
  expect(states[0]).toEqual({ phase: 'connecting', fraction: 0, dives: [], warnings: [] });
});

import { concatWith, defer, filter, ignoreElements, map, NEVER, tap, type Observable } from 'rxjs';
import { expect } from 'vitest';
import { download, findModel, replay, type DownloadEvent } from '../../src/index.js';
import { expectedOf, traceOf } from './fixtures.js';
import { kits } from './kits.js';
import { marbles } from './marbles.js';

const withProgressPerDive = (steps: number) => (events: Observable<DownloadEvent>) =>
  defer(() => {
    let sinceDive = 0;
    return events.pipe(
      tap(({ type }) => {
        if (type === 'dive') expect(sinceDive, 'steps of progress during a dive').toBeGreaterThanOrEqual(steps);
        sinceDive = type === 'dive' ? 0 : sinceDive + Number(type === 'progress');
      }),
    );
  });

/**
 * Checks a download from a committed trace against a marble diagram, whose times are those in the trace. `p` is
 * progress at 0, `f` at its end, `w` waiting, `v` the vendor event, `i` devinfo, `c` the clock, and a digit that dive. The end has a
 * diagram of its own, since it can follow the last dive more closely than a group of marbles is wide.
 */
export const eventsAre = (device: string, trace: string, diagram: string, end: string, { stepsPerDive = 2 } = {}) =>
  marbles((m) => {
    const model = findModel(device);
    const { devinfo = { model: model.number, firmware: 0, serial: 0 }, dives } = expectedOf(model.family)[trace];
    const events = defer(() =>
      download(model, replay(traceOf(model.family, trace), { scheduler: m.scheduler }), { order: 'arrival' }),
    ).pipe(
      withProgressPerDive(kits.find(({ family }) => family === model.family)?.kit.sendsWholeMemory ? 0 : stepsPerDive),
      filter((event) => (event.type === 'progress' ? event.current % event.maximum === 0 : event.type !== 'warning')),
      map((event): unknown =>
        event.type === 'dive'
          ? event.record.fingerprint
          : event.type === 'vendor' || event.type === 'clock'
            ? event.type
            : event,
      ),
    );
    m.expect(events.pipe(ignoreElements())).toBeObservable(end);
    m.expect(events.pipe(concatWith(NEVER))).toBeObservable(diagram, {
      p: { type: 'progress', current: 0, maximum: 10_000 },
      f: { type: 'progress', current: 10_000, maximum: 10_000 },
      w: { type: 'waiting' },
      v: 'vendor',
      c: 'clock',
      i: { type: 'devinfo', ...devinfo },
      ...Object.fromEntries(dives.map(({ fingerprint }, index) => [index + 1, fingerprint])),
    });
  });

import { filter, map } from 'rxjs';
import { expect } from 'vitest';
import { download, findModel, replay } from '../../src/index.js';
import { expectedOf, traceOf } from './fixtures.js';
import { marbles } from './marbles.js';

/**
 * Checks a download from a committed trace against a marble diagram, whose times are those in the trace. `p` is
 * progress at 0, `f` at its end, `v` the vendor event, `i` devinfo, `c` the clock, and a digit that dive.
 */
export const eventsAre = (device: string, trace: string, diagram: string) =>
  marbles((m) => {
    const model = findModel(device);
    const { devinfo, dives } = expectedOf(model.family)[trace];
    let sinceDive = 0;
    const events = download(model, replay(traceOf(model.family, trace), { scheduler: m.scheduler })).pipe(
      filter((event) => {
        if (event.type === 'progress') sinceDive++;
        if (event.type === 'dive') expect(sinceDive, 'progress during a dive').toBeGreaterThan(1);
        if (event.type === 'dive') sinceDive = 0;
        return event.type === 'progress' ? event.current % event.maximum === 0 : event.type !== 'warning';
      }),
      map((event): unknown =>
        event.type === 'dive'
          ? event.record.fingerprint
          : event.type === 'vendor' || event.type === 'clock'
            ? event.type
            : event,
      ),
    );
    m.expect(events).toBeObservable(diagram, {
      p: { type: 'progress', current: 0, maximum: 10_000 },
      f: { type: 'progress', current: 10_000, maximum: 10_000 },
      v: 'vendor',
      c: 'clock',
      i: { type: 'devinfo', ...devinfo },
      ...Object.fromEntries(dives.map(({ fingerprint }, index) => [index + 1, fingerprint])),
    });
  });

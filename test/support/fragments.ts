import { map, type Observable } from 'rxjs';
import { replay, type Model } from '../../src/index.js';
import { session, type Wire } from '../../src/streams/index.js';
import { outcomeOf } from './running.js';

/** Runs some exchanges of a family against a piece of a log, with that family's patience. */
export async function againstLog<T>({ driver }: Model, log: string, exchanges: (wire: Wire) => Observable<T>) {
  const departures: string[] = [];
  const values: T[] = [];
  const transport = replay(log, { onDeparture: (message) => departures.push(message) });
  const work = (wire: Wire) => exchanges(wire).pipe(map((value) => (values.push(value), { type: 'waiting' as const })));
  const { warnings, error } = await outcomeOf(session(transport, { policy: () => driver.backend.policy, work }));
  return { values, warnings, error, departures };
}

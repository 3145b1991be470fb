import { map, type Observable } from 'rxjs';
import { replay, type Model, type Transport, type TransportKind } from '../../src/index.js';
import { policyFor } from '../../src/driver/family.js';
import { session, type Wire } from '../../src/streams/index.js';
import { outcomeOf } from './running.js';

/** Runs some exchanges of a family, with that family's patience. */
export async function againstLink<T>(
  { driver }: Model,
  transport: Transport,
  exchanges: (wire: Wire) => Observable<T>,
) {
  const values: T[] = [];
  const work = (wire: Wire) => exchanges(wire).pipe(map((value) => (values.push(value), { type: 'waiting' as const })));
  const { warnings, error } = await outcomeOf(
    session(transport, { policy: ({ kind }) => policyFor(driver.backend, kind), work }),
  );
  return { values, warnings, error };
}

/** The same, with a piece of a log for the answers. */
export const againstLog = <T>(
  model: Model,
  log: string,
  exchanges: (wire: Wire) => Observable<T>,
  kind?: TransportKind,
) => againstLink(model, replay(log, { kind, onDeparture: () => undefined }), exchanges);

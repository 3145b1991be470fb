import { catchError, concatMap, defer, first, map, merge, of, ReplaySubject, share, tap, timeout } from 'rxjs';
import type { Observable } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import { hostedNoble } from './noble-host.js';
import { RADIOS, stacksFor, type NobleStack, type RadioName } from './noble-stacks.js';
import { eventsOf, type Noble } from './noble.js';
import { RadioError, summedUp, unusable, type Refusal } from './radio-errors.js';
import { scanOn } from './scanning.js';

export interface RadioOptions {
  /** The package that reaches the adapter. By default it is the first of `RADIOS` that can scan on this machine. */
  radio?: RadioName;
  /** A noble of your own, in place of either. Stopping it is then up to you. */
  noble?: Noble;
}

/** An adapter that is on, and has shown that it can scan. */
export interface Radio {
  noble: Noble;
  /** Absent for the caller's own noble. */
  stack?: NobleStack;
  /** The stacks that were tried before this one. */
  refusals: Refusal[];
}

/** How many milliseconds an adapter may take to tell its state. */
const STARTING_LIMIT = 5000;
const UNSETTLED_STATES = ['unknown', 'resetting'];

/** It emits while its trial scan still runs, so a scan that the subscriber starts at once takes that one over. */
function ready(noble: Noble): Observable<Noble> {
  // Asking for the state starts the adapter, and throws if that fails.
  const now = defer(() => {
    try {
      return of(noble.state);
    } catch (cause) {
      throw unusable(messageOf(cause));
    }
  });
  return merge(now, eventsOf<string>(noble, 'stateChange')).pipe(
    first((state) => !UNSETTLED_STATES.includes(state)),
    timeout({ first: STARTING_LIMIT, with: () => of('unknown') }),
    concatMap((state) => {
      if (state !== 'poweredOn') throw unusable(state);
      return scanOn(noble);
    }),
    first(),
    map(() => noble),
  );
}

/** An adapter that is off is off for every stack, and other commands help only one that has refused to scan. */
const isWorthTrying = (stack: NobleStack, { obstacle }: RadioError): boolean =>
  stack.options?.extended ? obstacle === 'scan' : obstacle !== 'adapter';

function firstThatScans([stack, ...others]: NobleStack[], refusals: Refusal[]): Observable<Radio> {
  return defer(() => {
    if (!stack) throw summedUp(refusals);
    let isChosen = false;
    return hostedNoble(stack).pipe(
      concatMap(ready),
      map((noble) => ({ noble, stack, refusals })),
      tap(() => (isChosen = true)),
      catchError((error: unknown) => {
        if (isChosen || !(error instanceof RadioError)) throw error;
        const next = others[0] && isWorthTrying(others[0], error) ? others : [];
        return firstThatScans(next, [...refusals, { stack, error }]);
      }),
    );
  });
}

const systemRadios = new Map<RadioName | undefined, Observable<Radio>>();

function systemRadio(name: RadioName | undefined): Observable<Radio> {
  if (name !== undefined && !RADIOS.includes(name))
    throw new DiveStreamError('invalid-argument', `The radio must be ${RADIOS.join(' or ')}, not "${name}"`);
  if (!systemRadios.has(name)) {
    const chosen = defer(() => firstThatScans(stacksFor(name), []));
    systemRadios.set(name, chosen.pipe(share({ connector: () => new ReplaySubject(1) })));
  }
  return systemRadios.get(name)!;
}

/** Emits a radio that is ready. The computer's own stays up until its last subscriber leaves. */
export const radio = ({ noble, radio: name }: RadioOptions): Observable<Radio> =>
  noble ? ready(noble).pipe(map(() => ({ noble, refusals: [] }))) : defer(() => systemRadio(name));

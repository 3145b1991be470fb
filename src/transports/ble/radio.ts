import { concatMap, defer, first, map, merge, Observable, of, share, throwError, timeout } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { Noble, NoblePeripheral } from './noble.js';
import { notAllowed, systemNoble } from './system-noble.js';

export interface RadioOptions {
  /** Another noble, such as `@stoprocent/noble`. Stopping it is then up to you. */
  noble?: Noble;
}

/** How many milliseconds an adapter may take to tell its state. */
const STARTING_LIMIT = 5000;
const UNSETTLED_STATES = ['unknown', 'resetting'];

const unusable = (state: string): DiveStreamError =>
  state === 'unauthorized'
    ? notAllowed()
    : new DiveStreamError('no-device', `Bluetooth is off, or there is no adapter (its state is "${state}")`, {
        hint: 'Turn Bluetooth on. Bluetooth LE needs an adapter of version 4.0 or later.',
      });

const events = <T>(noble: Noble, name: string): Observable<T> =>
  new Observable((subscriber) => {
    const pass = (value: T): void => subscriber.next(value);
    noble.on(name, pass);
    return () => noble.removeListener(name, pass);
  });

function poweredOn(noble: Noble): Observable<Noble> {
  // Asking for the state starts the adapter, and throws if that fails.
  const now = defer(() => {
    try {
      return of(noble.state);
    } catch (cause) {
      throw unusable(messageOf(cause));
    }
  });
  return merge(now, events<string>(noble, 'stateChange')).pipe(
    first((state) => !UNSETTLED_STATES.includes(state)),
    timeout({ first: STARTING_LIMIT, with: () => of('unknown') }),
    map((state) => {
      if (state !== 'poweredOn') throw unusable(state);
      return noble;
    }),
  );
}

/** Emits a radio that is ready. The computer's own stays up until the subscriber leaves. */
export const radio = ({ noble }: RadioOptions): Observable<Noble> =>
  (noble ? of(noble) : systemNoble).pipe(concatMap(poweredOn));

const scans = new WeakMap<Noble, Observable<NoblePeripheral>>();

/** Every advertisement, with repeats, since a name may come only with a later one. Subscribers share one scan. */
export function advertisements(noble: Noble): Observable<NoblePeripheral> {
  const scanning = new Observable<never>((subscriber) => {
    noble.startScanningAsync([], true).catch((cause: unknown) => subscriber.error(unusable(messageOf(cause))));
    return () => noble.stopScanning();
  });
  const turnedOff = events<string>(noble, 'stateChange').pipe(
    first((state) => state !== 'poweredOn'),
    concatMap((state) => throwError(() => unusable(state))),
  );
  if (!scans.has(noble))
    scans.set(noble, merge(events<NoblePeripheral>(noble, 'discover'), turnedOff, scanning).pipe(share()));
  return scans.get(noble)!;
}

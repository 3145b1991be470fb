import { concatMap, first, merge, Observable, shareReplay, throwError } from 'rxjs';
import { within } from '../common/lifeline.js';
import { eventsOf, type Noble, type NoblePeripheral } from './noble.js';
import { cannotScan, unusable } from './radio-errors.js';

/** How many milliseconds a scan may take to start. noble passes on no refusal, so this is how one shows. */
const STARTING_LIMIT = 3000;

const scanning = (noble: Noble): Observable<NoblePeripheral[]> =>
  new Observable((subscriber) => {
    let early: NoblePeripheral[] | undefined = [];
    const hear = (peripheral: NoblePeripheral): unknown => early?.push(peripheral) ?? subscriber.next([peripheral]);
    const begin = (): void => {
      const heard = early!;
      early = undefined;
      subscriber.next(heard);
    };
    const refuse = (cause: unknown): void => subscriber.error(cannotScan(cause));
    subscriber.add(eventsOf<NoblePeripheral>(noble, 'discover').subscribe(hear));
    subscriber.add(eventsOf(noble, 'scanRefused').subscribe(refuse));
    within(STARTING_LIMIT, noble.startScanningAsync([], true), subscriber).then(begin, refuse);
    return () => noble.stopScanning();
  });

const turnedOff = (noble: Noble): Observable<never> =>
  eventsOf<string>(noble, 'stateChange').pipe(
    first((state) => state !== 'poweredOn'),
    concatMap((state) => throwError(() => unusable(state))),
  );

const scans = new WeakMap<Noble, Observable<NoblePeripheral[]>>();

/**
 * Emits once the scan has started, with the devices heard so far, and then for each advertisement. Those repeat, since
 * a name may come only with a later one. Subscribers share one scan.
 */
export function scanOn(noble: Noble): Observable<NoblePeripheral[]> {
  if (!scans.has(noble))
    scans.set(noble, merge(turnedOff(noble), scanning(noble)).pipe(shareReplay({ bufferSize: 1, refCount: true })));
  return scans.get(noble)!;
}

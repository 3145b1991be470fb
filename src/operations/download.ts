import { concatMap, defer, forkJoin, from, isObservable, map, of, take, throwIfEmpty } from 'rxjs';
import type { Observable, SchedulerLike } from 'rxjs';
import type { DiveEvent, DiveRecord, ParseOptions } from '../dives/record.js';
import type { Model } from '../protocols/family.js';
import type { DownloadRequest, ListedDive } from '../protocols/job.js';
import { fromHex } from '../streams/bytes.js';
import { DiveStreamError } from '../streams/errors.js';
import { warning, type DeviceEvent, type DeviceInfo } from '../streams/events.js';
import type { Transport } from '../streams/link.js';
import { operate, requireCount, type OperationOptions } from './operate.js';
import { diveEvent, parseWith } from './parse-with.js';
import { reconnecting } from './reconnect.js';

export type DownloadEvent = DeviceEvent | DiveEvent;

/** A value, now or later. */
export type Eventually<T> = T | PromiseLike<T> | Observable<T>;

/** A value, or a way to get it once it is known which device is on the link. */
export type PerDevice<T> = T | ((device: DeviceInfo) => Eventually<T>);

export interface DownloadOptions extends OperationOptions, ParseOptions {
  /** The keys of the dives that the caller has. They are neither fetched nor delivered. */
  held?: PerDevice<Iterable<string> | undefined>;
  /** Stops at the dive with this fingerprint, given as bytes or in hexadecimal. */
  fingerprint?: PerDevice<Uint8Array | string | undefined>;
  /** What `onCheckpoint` gave, if the caller still has all the dives it had then. Listing stops there. */
  checkpoint?: PerDevice<string | undefined>;
  /** Called when the caller has every dive on the device, with the `checkpoint` for next time if the family has one. */
  onCheckpoint?: (checkpoint: string | undefined) => void;
  /** Is shown the dives that would be fetched, newest first, and returns those to fetch. */
  pick?: (dives: ListedDive[]) => Eventually<readonly Pick<ListedDive, 'key'>[]>;
  /** How often in a row to open a dropped link again and go on. The default is 0. */
  reconnect?: number;
}

function awaited<T>(get: () => Eventually<T>): Observable<T> {
  return defer(() => {
    const value = get();
    if (isObservable(value)) return value;
    const isPromise = typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function';
    return isPromise ? from(value as PromiseLike<T>) : of(value as T);
  }).pipe(
    take(1),
    throwIfEmpty(() => new DiveStreamError('invalid-argument', 'A download option completed without a value')),
  );
}

const forDevice = <T>(option: PerDevice<T>, device: DeviceInfo): Observable<T> =>
  awaited(() => (typeof option === 'function' ? (option as (device: DeviceInfo) => Eventually<T>)(device) : option));

function requestFor(model: Model, options: DownloadOptions, delivered: ReadonlySet<string>): DownloadRequest {
  const { pick } = options;
  // After a reconnection the first choice stands.
  let choice: readonly Pick<ListedDive, 'key'>[] | undefined;
  return {
    model,
    onCheckpoint: options.onCheckpoint,
    known: (device) =>
      forkJoin([
        forDevice(options.fingerprint, device),
        forDevice(options.held, device),
        forDevice(options.checkpoint, device),
      ]).pipe(
        map(([given, held = [], checkpoint]) => {
          const fingerprint = typeof given === 'string' ? fromHex(given) : given;
          return {
            fingerprint: fingerprint?.length ? fingerprint : undefined,
            held: new Set([...held, ...delivered]),
            checkpoint,
          };
        }),
      ),
    pick: pick && ((dives) => awaited(() => choice ?? pick(dives)).pipe(map((picked) => (choice = picked)))),
  };
}

/** A dive, after the warnings about it. */
function eventsFor(model: Model, record: DiveRecord, options: ParseOptions): DownloadEvent[] {
  const event = diveEvent(record, () => parseWith(model, record, options));
  const troubles = event.dive ? (event.dive.warnings ?? []) : [`It cannot be parsed: ${event.error.message}`];
  return [...troubles.map((trouble) => warning('dive-data', `Dive ${record.fingerprint}: ${trouble}`)), event];
}

/**
 * Downloads a device's dives, newest first. Subscribing opens the link; unsubscribing says goodbye and frees the port.
 *
 * ```ts
 * download(findModel('Shearwater Petrel 2'), serial('/dev/rfcomm0')).subscribe((event) => console.log(event.type));
 * ```
 */
export function download(model: Model, transport: Transport, options: DownloadOptions = {}): Observable<DownloadEvent> {
  return defer(() => {
    requireCount('reconnect', options.reconnect, 0);
    const delivered = new Set<string>();
    const request = requestFor(model, options, delivered);
    let scheduler: SchedulerLike | undefined;

    return operate('download', model, transport, options, (wire) => {
      scheduler = wire.scheduler;
      if (options.pick) wire.note({ type: 'option', name: 'list-first' });
      return model.driver.backend.download(wire, request);
    }).pipe(
      reconnecting({ attempts: options.reconnect ?? 0, scheduler: () => scheduler, signal: options.signal }),
      concatMap((event) => {
        if (event.type !== 'record') return [event];
        delivered.add(event.record.key);
        return eventsFor(model, event.record, options);
      }),
    );
  });
}

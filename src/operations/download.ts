import { concatMap, defer, forkJoin, identity, map, tap } from 'rxjs';
import type { Observable, SchedulerLike } from 'rxjs';
import type { DiveEvent, DiveRecord, ParseOptions } from '../dives/record.js';
import type { Model } from '../protocols/family.js';
import type { DownloadRequest, ListedDive } from '../protocols/download-request.js';
import { fromHex } from '../streams/bytes.js';
import { awaited, type Eventually } from '../streams/eventually.js';
import { warning, type DeviceEvent, type DeviceInfo } from '../streams/events.js';
import type { Transport } from '../streams/link.js';
import { newestFirst } from './newest-first.js';
import { requireCount } from '../protocols/arguments.js';
import { operate, type OperationOptions } from '../protocols/operate.js';
import { diveEvent, parseWith } from './parse-with.js';
import { reconnecting } from './reconnect.js';

export type DownloadEvent = DeviceEvent | DiveEvent;

/** A value, or a way to get it once it is known which device is on the link. */
export type PerDevice<T> = T | ((device: DeviceInfo) => Eventually<T>);

export interface DownloadOptions extends OperationOptions, ParseOptions {
  /** The keys of the dives that the caller has. They are neither fetched nor delivered. */
  held?: PerDevice<Iterable<string> | undefined>;
  /** Stops at the dive with this fingerprint, given as bytes or in hexadecimal. */
  fingerprint?: PerDevice<Uint8Array | string | undefined>;
  /** What `onCheckpoint` gave, if the caller still has all the dives it had then. Listing stops there. */
  checkpoint?: PerDevice<string | undefined>;
  /**
   * Gives the `checkpoint` for next time, if the family has one: when the caller has every dive on the device, and for
   * a device that sends its oldest dive first, also on the way there.
   */
  onCheckpoint?: (checkpoint: string | undefined, isComplete: boolean) => void;
  /** With `arrival`, a device that sends its oldest dive first has each delivered as it comes, not all at the end. */
  order?: 'newest-first' | 'arrival';
  /** Is shown the dives that would be fetched, newest first, and returns those to fetch. */
  pick?: (dives: ListedDive[]) => Eventually<readonly Pick<ListedDive, 'key'>[]>;
  /** How often in a row to open a dropped link again and go on. The default is 0. */
  reconnect?: number;
}

const forDevice = <T>(option: PerDevice<T>, device: DeviceInfo): Observable<T> =>
  awaited(() => (typeof option === 'function' ? (option as (device: DeviceInfo) => Eventually<T>)(device) : option));

/** What earlier connections of one download have brought. */
interface Gained {
  keys: Set<string>;
  checkpoint?: string;
}

function requestFor(model: Model, options: DownloadOptions, gained: Gained): DownloadRequest {
  const { pick } = options;
  // After a reconnection the first choice stands.
  let choice: readonly Pick<ListedDive, 'key'>[] | undefined;
  return {
    model,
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
            held: new Set([...held, ...gained.keys]),
            // It may be another device that answers after a reconnection.
            checkpoint: gained.checkpoint?.split('-')[1] === String(device.serial) ? gained.checkpoint : checkpoint,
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
    const gained: Gained = { keys: new Set() };
    const request = requestFor(model, options, gained);
    let scheduler: SchedulerLike | undefined;

    return operate('download', model, transport, options, (wire) => {
      scheduler = wire.scheduler;
      if (options.pick) wire.note({ type: 'option', name: 'list-first' });
      return model.driver.backend.download(wire, request);
    }).pipe(
      reconnecting({ attempts: options.reconnect ?? 0, scheduler: () => scheduler, signal: options.signal }),
      tap((event) => {
        if (event.type === 'record') gained.keys.add(event.record.key);
        if (event.type === 'checkpoint') gained.checkpoint = event.key;
      }),
      model.driver.backend.isOldestFirst && options.order !== 'arrival' ? newestFirst() : identity,
      concatMap((event) => {
        if (event.type === 'record') return eventsFor(model, event.record, options);
        if (event.type !== 'checkpoint') return [event];
        options.onCheckpoint?.(event.key, event.isComplete);
        return [];
      }),
    );
  });
}

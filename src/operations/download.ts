import { concatMap, defer, forkJoin, identity, map, tap } from 'rxjs';
import type { Observable, SchedulerLike } from 'rxjs';
import type { DiveEvent, DiveRecord, ParseOptions } from '../dives/record.js';
import { driverOf, type Model } from '../driver/family.js';
import { readKey } from '../driver/key.js';
import type { DownloadRequest, ListedDive } from '../driver/download-request.js';
import { fromHex } from '../streams/bytes/bytes.js';
import { awaited, type Eventually } from '../streams/scripts/eventually.js';
import { warning, type DeviceEvent, type DeviceInfo } from '../streams/events.js';
import type { Transport } from '../streams/wire/link.js';
import { newestFirst } from './newest-first.js';
import { requireCount } from '../driver/arguments.js';
import { operate, type OperationOptions } from '../driver/operate.js';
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
   * Gives the checkpoint of the device that is most likely on the link. Only a device that must be asked before it
   * tells which it is, the Memomouse, needs it. The default is `checkpoint`, if that is a text.
   */
  likelyCheckpoint?: () => Eventually<string | undefined>;
  /**
   * Is given the `checkpoint` for next time, if the family has one, once the download is over. A device that sends its
   * oldest dive first also triggers it after each dive. With it, an unchecked reading that ends the list is made twice.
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
  const {
    pick,
    checkpoint: stated,
    likelyCheckpoint = () => (typeof stated === 'string' ? stated : undefined),
  } = options;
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
            checkpoint: readKey(gained.checkpoint ?? '')?.serial === device.serial ? gained.checkpoint : checkpoint,
          };
        }),
      ),
    likelyCheckpoint: () => awaited(likelyCheckpoint),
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
    const listing = driverOf(model).backend.download;
    const confirmsEnd = options.onCheckpoint !== undefined && !options.pick;
    const gained: Gained = { keys: new Set() };
    const request = requestFor(model, options, gained);
    let scheduler: SchedulerLike | undefined;

    return operate('download', model, transport, { ...options, confirmsEnd }, (wire) => {
      scheduler = wire.scheduler;
      if (options.pick) wire.note({ type: 'option', name: 'list-first' });
      return listing.run(wire, request);
    }).pipe(
      reconnecting({ attempts: options.reconnect ?? 0, scheduler: () => scheduler, signal: options.signal }),
      tap((event) => {
        if (event.type === 'record') gained.keys.add(event.record.key);
        if (event.type === 'checkpoint') gained.checkpoint = event.key;
      }),
      listing.isOldestFirst && options.order !== 'arrival' ? newestFirst() : identity,
      concatMap((event) => {
        if (event.type === 'record') return eventsFor(model, event.record, options);
        if (event.type !== 'checkpoint') return [event];
        options.onCheckpoint?.(event.key, event.isComplete);
        return [];
      }),
    );
  });
}

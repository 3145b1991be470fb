import { defer, map, Observable, shareReplay } from 'rxjs';
import type { DeviceId } from '../dives/logbook/record-file.js';
import { addRecord, onlyCheckpointOf, readEntries, saveSyncState, syncStateOf } from '../dives/logbook/shelf.js';
import type { LogbookStorage } from '../dives/logbook/storage.js';
import { isIntact, type SyncState } from '../dives/logbook/sync-state.js';
import type { Model } from '../driver/family.js';
import { warning, type WarningEvent } from '../streams/events.js';
import { oneByOne } from '../streams/scripts/one-by-one.js';
import { step, steps } from '../streams/scripts/steps.js';
import type { Transport } from '../streams/wire/link.js';
import { download, type DownloadEvent, type DownloadOptions } from './download.js';

export interface LogbookDownloadOptions extends Omit<
  DownloadOptions,
  'held' | 'checkpoint' | 'likelyCheckpoint' | 'onCheckpoint' | 'order'
> {
  /** Goes through the device's whole list, past where the last download ended, and fetches whatever the logbook lacks. */
  rescan?: boolean;
}

/** What a logbook has of the device that is on the link. */
interface Visit {
  device: DeviceId;
  held: Set<string>;
  checkpoint: string | undefined;
  warnings: WarningEvent[];
}

type Reached = { type: 'reached' } & Omit<SyncState, 'keys'>;

const visiting = (logbook: LogbookStorage, device: DeviceId): Observable<Visit> =>
  steps<Visit>(function* () {
    const [held, warnings] = [new Set<string>(), [] as WarningEvent[]];
    yield* readEntries(logbook, device, ({ record, error }) =>
      record ? held.add(record.key) : warnings.push(warning('logbook', error.message)),
    );
    const state = yield* step(syncStateOf(logbook, device));
    yield* step(saveSyncState(logbook, device, { ...state, isFinished: false }));
    return { device, held, checkpoint: isIntact(state, held) ? state.checkpoint : undefined, warnings };
  });

/** Downloads the dives that a logbook lacks. Each is in the logbook before it is emitted. */
export function downloadInto(
  logbook: LogbookStorage,
  model: Model,
  transport: Transport,
  options: LogbookDownloadOptions = {},
): Observable<DownloadEvent> {
  type Arrival = DownloadEvent | Reached;
  return defer(() => {
    logbook.extras?.prepare();
    // The download runs ahead of a slow storage, and after a reconnection another device may answer.
    const visits = new Map<number, Observable<Visit>>();
    const visitTo = (serial: number): Observable<Visit> => {
      if (!visits.has(serial))
        visits.set(serial, visiting(logbook, { family: model.family, serial }).pipe(shareReplay(1)));
      return visits.get(serial)!;
    };
    const arrivals = new Observable<Arrival>((subscriber) =>
      download(model, transport, {
        ...options,
        held: ({ serial }) => visitTo(serial).pipe(map(({ held }) => held)),
        checkpoint: ({ serial }) =>
          visitTo(serial).pipe(map(({ checkpoint }) => (options.rescan ? undefined : checkpoint))),
        likelyCheckpoint: () => (options.rescan ? undefined : onlyCheckpointOf(logbook, model.family)),
        order: 'arrival',
        onCheckpoint: (checkpoint, isFinished) => subscriber.next({ type: 'reached', checkpoint, isFinished }),
      }).subscribe(subscriber),
    );

    let visit: Visit | undefined;
    return arrivals.pipe(
      oneByOne<Arrival, DownloadEvent>(function* (event, emit) {
        if (event.type === 'dive') {
          yield* step(addRecord(logbook, event.record));
          visit?.held.add(event.record.key);
        }
        if (event.type !== 'reached') emit(event);
        else if (visit) {
          const { isFinished, checkpoint } = event;
          yield* step(saveSyncState(logbook, visit.device, { isFinished, checkpoint, keys: [...visit.held] }));
        }
        if (event.type === 'devinfo')
          (visit = yield* step(visitTo(event.serial))).warnings.forEach((each) => emit(each));
      }),
    );
  });
}

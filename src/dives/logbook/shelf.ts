// Records and sync states in any storage.
import { catchError, defaultIfEmpty, isObservable, map, of, toArray, type Observable } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import { awaited, type Eventually } from '../../streams/scripts/eventually.js';
import { step, steps, type Script } from '../../streams/scripts/steps.js';
import type { DiveRecord } from '../record.js';
import {
  encodeRecord, entryOf, fileNameOf, recordNamesAmong, type DeviceId, type LogbookEntry
} from './record-file.js';
import type { LogbookStorage } from './storage.js';
import { decodeState, encodeState, isIntact, NEVER_SYNCED, stateNameOf, type SyncState } from './sync-state.js';

const calling = <T>(verb: string, call: () => Eventually<T>): Observable<T> =>
  awaited(call).pipe(
    catchError((cause: unknown) => {
      if (cause instanceof DiveStreamError) throw cause;
      throw new DiveStreamError('io', `Cannot ${verb} the logbook: ${messageOf(cause)}`, { cause });
    }),
  );

/** An observable of the storage's own may complete without a value. */
const saving = (storage: LogbookStorage, name: string, text: string): Observable<unknown> =>
  calling('write to', () => {
    const result = storage.save(name, text);
    return isObservable(result) ? result.pipe(toArray()) : result;
  });

export function entryAt(storage: LogbookStorage, name: string): Observable<LogbookEntry> {
  const { pathOf, sha256 } = storage.extras ?? {};
  const entry = (load: () => string | Uint8Array | undefined | null): LogbookEntry =>
    entryOf(pathOf?.(name) ?? name, load, sha256);
  return calling('read', () => storage.load(name)).pipe(
    map((content) => entry(() => content)),
    catchError((error: unknown) =>
      of(
        entry(() => {
          throw error;
        }),
      ),
    ),
  );
}

/** Hands each record, or the error in its place, to `take`. */
export function* readEntries(
  storage: LogbookStorage,
  device: DeviceId | undefined,
  take: (entry: LogbookEntry, name: string) => void,
): Script {
  for (const name of recordNamesAmong(yield* step(calling('read', () => storage.names())), device)) {
    const entry = yield* step(entryAt(storage, name));
    if (entry.record || !storage.extras?.isOtherFile(name)) take(entry, name);
  }
}

/** Reads a logbook's records, unparsed: all, or those of one device. A damaged one gives an error in its place. */
export const entriesIn = (storage: LogbookStorage, device?: DeviceId): Observable<LogbookEntry> =>
  steps<LogbookEntry>((emit) => readEntries(storage, device, (entry) => emit(entry)));

/** Stores a record, unless it is there and sound, and then emits its name in the storage. */
export const addRecord = (storage: LogbookStorage, record: DiveRecord): Observable<string> =>
  steps<string>(function* () {
    const name = fileNameOf(record, storage.extras?.sha256);
    const isThere = (yield* step(entryAt(storage, name))).record;
    if (!isThere) yield* step(saving(storage, name, encodeRecord(record, storage.extras?.sha256)));
    return name;
  });

export const syncStateOf = (storage: LogbookStorage, device: DeviceId): Observable<SyncState> =>
  awaited(() => storage.load(stateNameOf(device))).pipe(
    map((content) => decodeState(() => content)),
    catchError(() => of(NEVER_SYNCED)),
  );

export const saveSyncState = (storage: LogbookStorage, device: DeviceId, state: SyncState): Observable<unknown> =>
  saving(storage, stateNameOf(device), encodeState(state));

/** Whether the last download from this device finished, and all that it left in the logbook is still sound. */
export const isUpToDate = (storage: LogbookStorage, device: DeviceId): Observable<boolean> =>
  steps<boolean>(function* () {
    const held = new Set<string | undefined>();
    yield* readEntries(storage, device, ({ record }) => held.add(record?.key));
    const state = yield* step(syncStateOf(storage, device));
    return state.isFinished && isIntact(state, held);
  });

/** The checkpoint of a family's device, if the logbook knows just one device of it. */
export const onlyCheckpointOf = (storage: LogbookStorage, family: string): Observable<string | undefined> =>
  steps<string | undefined>(function* () {
    const keysBySerial = new Map<number, Set<string>>();
    yield* readEntries(storage, undefined, ({ record }) => {
      if (record?.family !== family) return;
      keysBySerial.set(record.serial, (keysBySerial.get(record.serial) ?? new Set<string>()).add(record.key));
    });
    const [only, ...others] = keysBySerial;
    if (!only || others.length > 0) return undefined;
    const state = yield* step(syncStateOf(storage, { family, serial: only[0] }));
    return isIntact(state, only[1]) ? state.checkpoint : undefined;
  }).pipe(defaultIfEmpty(undefined));

import { concatMap, defer, from, tap, type Observable } from 'rxjs';
import type { Logbook } from '../dives/logbook/logbook.js';
import { contentId, type DeviceId } from '../dives/logbook/record-file.js';
import type { DiveEvent, ParseOptions } from '../dives/record.js';
import { shownIn } from '../dives/time.js';
import type { Model } from '../driver/family.js';
import { warning, type DeviceInfo, type WarningEvent } from '../streams/events.js';
import type { Transport } from '../streams/wire/link.js';
import { download, type DownloadEvent, type DownloadOptions } from './download.js';
import { diveEvent } from './parse-with.js';
import { parse } from './parse.js';

export interface LogbookDownloadOptions extends Omit<
  DownloadOptions,
  'held' | 'checkpoint' | 'onCheckpoint' | 'order'
> {
  /** Goes through the device's whole list, past where the last download ended, and fetches whatever the logbook lacks. */
  rescan?: boolean;
}

/** Downloads the dives that a logbook lacks. Each is on the disk before it is emitted. */
export function downloadInto(
  logbook: Logbook,
  model: Model,
  transport: Transport,
  options: LogbookDownloadOptions = {},
): Observable<DownloadEvent> {
  return defer(() => {
    logbook.prepare();
    let visit: { device: DeviceId; held: Set<string>; checkpoint: string | undefined } | undefined;

    const begin = ({ serial }: DeviceInfo): WarningEvent[] => {
      const device = { family: model.family, serial };
      const held = new Set<string>();
      const warnings: WarningEvent[] = [];
      for (const { record, error } of logbook.entries(device)) {
        if (record) held.add(record.key);
        else warnings.push(warning('logbook', error.message));
      }
      const state = logbook.syncState(device);
      // If a dive has gone from the logbook since, it may lie behind the checkpoint.
      visit = { device, held, checkpoint: state.keys.every((key) => held.has(key)) ? state.checkpoint : undefined };
      logbook.saveSyncState(device, { ...state, isFinished: false });
      return warnings;
    };

    return download(model, transport, {
      ...options,
      held: () => visit?.held,
      checkpoint: () => (options.rescan ? undefined : visit?.checkpoint),
      order: 'arrival',
      onCheckpoint: (checkpoint, isFinished) =>
        visit && logbook.saveSyncState(visit.device, { isFinished, checkpoint, keys: [...visit.held] }),
    }).pipe(
      concatMap((event) => (event.type === 'devinfo' ? [event, ...begin(event)] : [event])),
      tap((event) => {
        if (event.type !== 'dive') return;
        logbook.add(event.record);
        visit?.held.add(event.record.key);
      }),
    );
  });
}

function* newestFirst(logbook: Logbook, options: ParseOptions | undefined): Generator<DiveEvent | WarningEvent> {
  // Only the order is kept from the first pass, so a large logbook takes little memory.
  const places = new Map<string, { file: string; start: string }>();
  for (const { file, record, error } of logbook.entries()) {
    if (record) {
      const start = diveEvent(record, parse).dive?.start;
      places.set(contentId(record), { file, start: start ? shownIn(start).wallTime : '' });
    } else yield warning('logbook', error.message);
  }
  for (const { file } of [...places.values()].sort((a, b) => Number(a.start < b.start) - Number(a.start > b.start))) {
    const { record, error } = logbook.read(file);
    yield record ? diveEvent(record, () => parse(record, options)) : warning('logbook', error.message);
  }
}

/** A logbook's dives, newest first, after a warning for each file that cannot be read. */
export const divesIn = (logbook: Logbook, options?: ParseOptions): Observable<DiveEvent | WarningEvent> =>
  defer(() => from(newestFirst(logbook, options)));

import type { Observable } from 'rxjs';
import { contentId } from '../dives/logbook/record-file.js';
import { entryAt, readEntries } from '../dives/logbook/shelf.js';
import type { LogbookStorage } from '../dives/logbook/storage.js';
import type { DiveEvent, ParseOptions } from '../dives/record.js';
import { shownIn } from '../dives/time.js';
import { warning, type WarningEvent } from '../streams/events.js';
import { step, steps } from '../streams/scripts/steps.js';
import { diveEvent } from './parse-with.js';
import { parse } from './parse.js';

/** A logbook's dives, newest first, after a warning for each record that cannot be read. */
export const divesIn = (logbook: LogbookStorage, options?: ParseOptions): Observable<DiveEvent | WarningEvent> =>
  steps<DiveEvent | WarningEvent>(function* (emit) {
    // Only the order is kept from the first pass, so a large logbook takes little memory.
    const places = new Map<string, { name: string; start: string }>();
    yield* readEntries(logbook, undefined, ({ record, error }, name) => {
      if (!record) return emit(warning('logbook', error.message));
      const start = diveEvent(record, parse).dive?.start;
      places.set(contentId(record, logbook.extras?.sha256), { name, start: start ? shownIn(start).wallTime : '' });
    });
    for (const { name } of [...places.values()].sort((a, b) => Number(a.start < b.start) - Number(a.start > b.start))) {
      const { record, error } = yield* step(entryAt(logbook, name));
      emit(record ? diveEvent(record, () => parse(record, options)) : warning('logbook', error.message));
    }
  });

import { catchError, concat, defer, filter, map, of, throwError, type OperatorFunction } from 'rxjs';
import type { DeviceEvent, MemoryEvent } from '../../streams/events.js';
import type { DiveEvent, DiveRecord, RawDive } from '../record.js';
import type { UnitSystem } from '../units.js';

/** A dive from a download, or from a file, which tells less about it. */
export type ExportedDive = DiveEvent<RawDive & Partial<DiveRecord>>;

/** Turns events into the pieces of a document: one per dive, between a head and a tail. */
export type Exporter = OperatorFunction<ExportedDive | DeviceEvent | MemoryEvent, string>;

export interface ExportOptions {
  /** For formats that do not fix their units. The default is metric. */
  units?: UnitSystem;
  /** The IANA zone in which a start that is an instant is shown. The default is UTC. */
  timeZone?: string;
  /** What UDDF and Subsurface call the dive computer. The default is the record's family and model number. */
  deviceName?: (record: RawDive) => string | undefined;
}

/** The tail is written after a failure too, so that the dives up to there are a well-formed document. */
export function exporter(
  head: string,
  body: (dive: ExportedDive, number: number) => string,
  tail: string | (() => string),
): Exporter {
  const end = defer(() => of(typeof tail === 'string' ? tail : tail()));
  return (events) =>
    concat(
      of(head),
      events.pipe(
        filter((event) => event.type === 'dive'),
        map((dive, index) => body(dive, index + 1)),
        catchError((error: unknown) =>
          concat(
            end,
            throwError(() => error),
          ),
        ),
      ),
      end,
    );
}

import { concatMap, defer, filter, of, startWith, type OperatorFunction } from 'rxjs';
import type { DeviceEvent, MemoryEvent } from '../../streams/events.js';
import { followedBy } from '../../streams/scripts/followed-by.js';
import type { DiveEvent, DiveRecord, RawDive } from '../record.js';
import type { UnitSystem } from '../units.js';

/** A dive from a download, or from a file, which tells less about it. */
export type ExportedDive = DiveEvent<RawDive & Partial<DiveRecord>>;

/** Turns events into the pieces of a document: a head, each dive as it comes, and a tail. */
export type Exporter = OperatorFunction<ExportedDive | DeviceEvent | MemoryEvent, string>;

export interface ExportOptions {
  /** For formats that do not fix their units. The default is metric. */
  units?: UnitSystem;
  /** The IANA zone in which a start that is an instant is shown. The default is UTC. */
  timeZone?: string;
  /** What UDDF and Subsurface call the dive computer. The default is the record's family and model number. */
  deviceName?: (record: RawDive) => string | undefined;
}

/** In characters. V8 asks the system for new memory for each string of over 128 kB, which is slow. */
const PIECE_SIZE = 60_000;

function piecesOf(parts: Iterable<string>): string[] {
  const pieces: string[] = [];
  let piece = '';
  for (const part of parts) {
    if (piece.length > PIECE_SIZE) {
      pieces.push(piece);
      piece = '';
    }
    piece += part;
  }
  return [...pieces, piece];
}

/** The tail is written after a failure too, so that the dives up to there are a well-formed document. */
export function exporter(
  head: string,
  body: (dive: ExportedDive, number: number) => string[] | Generator<string>,
  tail: string | (() => string),
): Exporter {
  return (events) =>
    events.pipe(
      filter((event) => event.type === 'dive'),
      concatMap((dive, index) => piecesOf(body(dive, index + 1))),
      startWith(head),
      followedBy(defer(() => of(typeof tail === 'string' ? tail : tail()))),
    );
}

import { map, type Observable } from 'rxjs';
import {
  backwards, bytes, inOneRun, isFilled, ringDistance, ringSize, step, steps, toHex, type BackwardReader, type Entry,
  type Job, type Memory, type RawDive, type StartTime, type Walk, type Wire
} from '../../../driver/index.js';
import type { Listing } from './listing.js';
import { contains, filled, profileOf, withoutPadding, type MemoryMap } from './memory-map.js';

const LOGBOOK_SHARE = 0.05;

/** Reads a dive's start from its record, or from as much of it as a logbook entry is. */
export type Dating = (raw: Pick<RawDive, 'model' | 'data' | 'downloadedAt'>) => StartTime | undefined;

export interface Logbook {
  model: number;
  memory: Memory;
  layout: MemoryMap;
  listing: Listing;
  startOf: Dating;
}

/** Some models leave erased entries among the others. */
const isErased = (entry: Uint8Array): boolean => isFilled(entry, 0xff);

/** The next page, and those behind it for as long as they are blank, since one wait proves a run of equal answers. */
const entriesFrom = ({ listing, memory }: Logbook, age: number): Observable<Uint8Array[]> =>
  steps<Uint8Array[]>(function* () {
    const entries: Uint8Array[] = [];
    while (age + entries.length < listing.count && entries.every(isErased))
      entries.push(...(yield* step(listing.pageAt(age + entries.length))));
    return entries;
  }).pipe(inOneRun(memory.wire));

/** Lists the dives of any Oceanic memory. A record is its logbook entry followed by its profile. */
export function* divesIn(wire: Wire, job: Job, logbook: Logbook): Walk {
  const { model, memory, layout, listing, startOf } = logbook;
  const ring = layout.profiles;
  let profiles: BackwardReader | undefined;
  let newer: number | undefined;
  let [walked, overwritten] = [0, 0];

  function* located(entries: Uint8Array[]): Generator<Entry> {
    for (const entry of entries) {
      if (isErased(entry) || isFilled(entry, 0)) continue;
      const { begin, end } = profileOf(layout, entry);
      if (!contains(ring, begin) || !contains(ring, end)) {
        job.skip(`Dive ${toHex(entry)} points outside the profile memory, and is left out`);
        continue;
      }
      const before = (profiles ??= backwards(memory, ring, end));
      const [back, size, gap] = [walked, filled(ring, begin, end), ringDistance(ring, end, newer ?? end)];
      const record = (data: Uint8Array): Uint8Array =>
        bytes(entry, withoutPadding(layout, entry, data.subarray(0, size)));
      newer = begin;
      // The logbook outlives the profiles, so they end where the walk has gone once round their ring.
      if ((walked += size + gap) > ringSize(ring)) overwritten++;
      else
        yield {
          fingerprint: entry,
          size,
          start: () => startOf({ model, data: entry, downloadedAt: new Date(wire.scheduler.now()).toISOString() }),
          fetch: (progress) => before(back, size + gap, progress).pipe(map(record)),
        };
    }
  }

  const progress = job.progress.part(0, LOGBOOK_SHARE);
  for (let age = 0; age < listing.count;) {
    const entries = yield* step(entriesFrom(logbook, age));
    progress.report((age += entries.length), listing.count);
    // An entry of zeros ends a first download. In a later one, new dives may lie between it and those that are held.
    const end = job.demand === 'all' ? entries.findIndex((entry) => isFilled(entry, 0)) : -1;
    yield located(end < 0 ? entries : entries.slice(0, end));
    if (end >= 0) break;
  }
  if (overwritten > 0) job.skip(`Old dives whose profiles have been overwritten are left out: ${overwritten}`);
}

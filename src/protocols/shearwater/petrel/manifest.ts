import { catchError, concat, defer, EMPTY, map, type Observable } from 'rxjs';
import {
  bytes, hasCode, hexNumber, isFilled, isRetryable, NO_BYTES, probe, protocolError, resync, resyncAndRetry, sameBytes,
  slices, startsWith, step, steps, type Entry, type Job, type Progress, type Walk, type Wire
} from '../../../driver/index.js';
import { beginUpload, closeUpload, endUpload, readBlocks, refusalsRetried, retriedBlock } from '../common/protocol.js';
import { ENTRY, MANIFEST } from './protocol.js';

/** Dive numbers have 16 bits, so no manifest is longer. */
const MOST_PAGES = 1366;

/**
 * Starting an upload again may turn the page, and there is no turning back. So a lost answer to the opening request is
 * done without, and a block is asked for again by its number. A fresh start is the last resort, and counts as the same
 * page only if it opens with the same dives as an earlier one.
 */
function readPage(wire: Wire, progress: Progress): Observable<{ page: Uint8Array; mayHaveTurned: boolean }> {
  return defer(() => {
    let starts = 0;
    let isStillOpen = false;
    let firstSeen: Uint8Array | undefined;

    const begin = beginUpload(wire, MANIFEST.address, MANIFEST.pageSize).pipe(
      catchError((error: unknown) => {
        isStillOpen = hasCode(error, 'unsupported');
        if (!isRetryable(error)) throw error;
        wire.warn('retry', `${error.message}; going on in case the device heard it`);
        return resync(wire, EMPTY);
      }),
    );
    const upload = steps<Uint8Array>(function* () {
      [starts, isStillOpen] = [starts + 1, false];
      yield* step(begin);
      let page = NO_BYTES;
      yield* readBlocks(wire, retriedBlock, (block) => {
        page = bytes(page, block);
        const needsComparing = starts > 1 && !firstSeen;
        firstSeen ??= page;
        if (needsComparing) throw protocolError('The list of dives was started again, and must be compared');
        progress.report(page.length, MANIFEST.pageSize);
        return page.length >= MANIFEST.pageSize;
      });
      if (page.length > MANIFEST.pageSize) throw protocolError(`A page of the list of dives has ${page.length} bytes`);
      yield* step(closeUpload(wire));
      return page;
    });
    return upload.pipe(
      refusalsRetried(),
      resyncAndRetry(wire, {
        regain: concat(
          probe(wire),
          defer(() => (isStillOpen ? endUpload(wire) : EMPTY)),
        ),
      }),
      map((page) => ({ page, mayHaveTurned: starts > 1 && !(isListed(page) && startsWith(page, firstSeen!)) })),
    );
  });
}

const MARKERS: number[] = [MANIFEST.live, MANIFEST.deleted];

const isListed = (entry: Uint8Array | undefined): boolean =>
  entry !== undefined && MARKERS.includes(ENTRY.marker(entry));

/** A page cannot be read twice. But no one changed byte spoils both of a marker's, or has listed dives behind the end. */
const endsList = (entry: Uint8Array, place: number, page: Uint8Array[]): boolean =>
  !MARKERS.some((marker) => marker >> 8 === entry[0] || (marker & 0xff) === entry[1]) &&
  (isFilled(entry, entry[0]!, 0, 2) || !isListed(page[place + 1]));

/** Yields the dives of each page. Those that are left out are reported only as far as the engine takes the others. */
export function* walkManifest(wire: Wire, job: Job, progress: Progress, entryFor: (entry: Uint8Array) => Entry): Walk {
  let deleted = 0;
  function* divesAmong(entries: Uint8Array[]): Iterable<Entry> {
    for (const entry of entries) {
      const marker = ENTRY.marker(entry);
      if (marker === MANIFEST.live) yield entryFor(entry);
      else if (marker === MANIFEST.deleted) deleted++;
      else {
        job.skip(`An entry in the list of dives has the unknown marker ${hexNumber(marker)}, and is left out`);
        job.doubtEnd();
      }
    }
  }

  const pages: Uint8Array[] = [];
  try {
    while (pages.length < MOST_PAGES) {
      const { page, mayHaveTurned } = yield* step(readPage(wire, progress.rest().part(0, 0.5)));
      if (mayHaveTurned)
        job.miss('A page of the list of dives', protocolError('The device may have moved on during a retry'));
      if (pages.some((earlier) => sameBytes(earlier, page))) return;
      pages.push(page);

      const entries = [...slices(page, MANIFEST.entrySize)];
      const end = entries.findIndex(endsList);
      yield divesAmong(end < 0 ? entries : entries.slice(0, end));
      if (end >= 0) return;
    }
  } finally {
    if (deleted > 0) job.skip(`Dives that were deleted on the device are left out: ${deleted}`);
  }
}

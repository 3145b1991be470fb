import { catchError, concat, defer, EMPTY, map, type Observable } from 'rxjs';
import {
  bytes,
  formatError,
  hasCode,
  hexNumber,
  isFilled,
  isRetryable,
  NO_BYTES,
  probe,
  protocolError,
  resync,
  resyncAndRetry,
  sameBytes,
  section,
  slices,
  startsWith,
  step,
  steps,
  type Entry,
  type Job,
  type Progress,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { beginUpload, closeUpload, endUpload, readBlock, refusalsRetried } from '../common/protocol.js';
import { ENTRY, FINGERPRINT, MANIFEST } from './protocol.js';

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
      for (let number = 1; page.length < MANIFEST.pageSize; number++) {
        page = bytes(page, yield* step(readBlock(wire, number).pipe(resyncAndRetry(wire, { regain: EMPTY }))));
        const needsComparing = starts > 1 && !firstSeen;
        firstSeen ??= page;
        if (needsComparing) throw protocolError('The list of dives was started again, and must be compared');
        progress.report(page.length, MANIFEST.pageSize);
      }
      if (page.length > MANIFEST.pageSize) throw protocolError(`A page of the list of dives has ${page.length} bytes`);
      yield* step(closeUpload(wire));
      return page;
    });
    return upload.pipe(
      refusalsRetried,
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

const isListed = (entry: Uint8Array | undefined): boolean =>
  entry !== undefined && ([MANIFEST.live, MANIFEST.deleted] as number[]).includes(ENTRY.marker(entry));

export const identityOf = (entry: Uint8Array): Pick<Entry, 'fingerprint' | 'identity'> => ({
  fingerprint: section(entry, FINGERPRINT.inEntry, FINGERPRINT.size),
  // Its number, its start and end, its duration and its depths.
  identity: entry.subarray(2, 20),
});

/** The entries, live or deleted, down to the end of the list or the caller's fingerprint. */
export function* readManifest(wire: Wire, job: Job, progress: Progress): Script<Uint8Array[]> {
  const found: Uint8Array[] = [];
  const pages: Uint8Array[] = [];
  while (pages.length < MOST_PAGES) {
    const { page, mayHaveTurned } = yield* step(readPage(wire, progress.rest().part(0, 0.5)));
    if (mayHaveTurned)
      job.miss('A page of the list of dives', protocolError('The device may have moved on during a retry'));
    if (pages.some((earlier) => sameBytes(earlier, page))) break;
    pages.push(page);

    const entries = [...slices(page, MANIFEST.entrySize)];
    for (const [index, entry] of entries.entries()) {
      if (ENTRY.marker(entry) === MANIFEST.live && job.endsAt(identityOf(entry))) return found;
      if (isListed(entry)) found.push(entry);
      else if (isFilled(entry, entry[0]!, 0, 2) || !isListed(entries[index + 1])) return found;
      else
        job.miss(
          'An entry in the list of dives',
          formatError(`It has the unknown marker ${hexNumber(ENTRY.marker(entry))}`),
        );
    }
  }
  return found;
}

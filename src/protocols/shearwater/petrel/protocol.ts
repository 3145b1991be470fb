import { catchError, defer, EMPTY, map, type Observable } from 'rxjs';
import { bytes, hexNumber, NO_BYTES, preview, sameBytes } from '../../../streams/bytes.js';
import { hasCode, protocolError } from '../../../streams/errors.js';
import { field, section, u16be, u32be } from '../../../streams/fields.js';
import type { Progress } from '../../../streams/progress.js';
import { confirmed, isRetryable, landmark, resync, resyncAndRetry } from '../../../streams/recovery.js';
import { step, steps } from '../../../streams/steps.js';
import type { Wire } from '../../../streams/wire.js';
import { Expander } from '../compression.js';
import { beginUpload, COMPRESSED, endUpload, readBlock, readValue, VALUE } from '../protocol.js';

/** The list of dives, newest first. Each upload from its address gives the next page. */
export const MANIFEST = {
  address: 0xe0000000,
  pageSize: 0x600,
  entrySize: 0x20,
  live: 0xa5c4,
  deleted: 0x5a23,
} as const;
export const ENTRY = {
  marker: field(0, u16be),
  number: field(2, u16be),
  begin: field(20, u32be),
  end: field(24, u32be),
};
export const FINGERPRINT = { inEntry: 4, inDive: 12, size: 4 } as const;

/** Where dives are uploaded from decides their format. */
export const LOG_BASE = { native: 0x80000000, legacy: 0xc0000000 } as const;

/** A dive is asked for with the largest size, and ends by itself. */
const ANY_SIZE = 0xffffff;

/** Reads a value of `size` bytes, or of any size. Newer firmware may add to it. */
export function identifier(wire: Wire, id: number, size?: number): Observable<Uint8Array> {
  const reading = readValue(wire, id);
  return (id === VALUE.serial ? reading.pipe(landmark(wire)) : reading).pipe(
    confirmed(wire),
    map((value) => {
      if (size === undefined || value.length === size) return value;
      const trouble = `The value ${hexNumber(id)} has ${value.length} bytes instead of ${size} (${preview(value)})`;
      if (value.length < size) throw protocolError(trouble);
      wire.warn('unknown-device', trouble);
      return value.subarray(0, size);
    }),
    resyncAndRetry(wire, { regain: EMPTY }),
  );
}

const closeUpload = (wire: Wire): Observable<unknown> => endUpload(wire).pipe(resyncAndRetry(wire, { regain: EMPTY }));

/** A device also refuses when it has lost step, so within an upload a refusal is worth a fresh start. */
const refusalsRetried = catchError<Uint8Array, never>((error: unknown) => {
  throw hasCode(error, 'unsupported') ? protocolError(error.message) : error;
});

/** It is not known that a device can repeat a compressed block, so after a fault the whole dive is read again. */
export function readDive(wire: Wire, address: number, entry: Uint8Array, progress: Progress): Observable<Uint8Array> {
  return steps<Uint8Array>(function* () {
    const expander = new Expander();
    yield* step(beginUpload(wire, address, ANY_SIZE, COMPRESSED));
    for (let number = 1; !expander.isFinished; number++) {
      expander.add(yield* step(readBlock(wire, number)));
      // The manifest's addresses give the size only roughly.
      progress.report(expander.size, Math.max(ENTRY.end(entry) - ENTRY.begin(entry), expander.size + 1024));
    }
    yield* step(closeUpload(wire));

    const dive = expander.result();
    const found = dive.subarray(FINGERPRINT.inDive, FINGERPRINT.inDive + FINGERPRINT.size);
    if (sameBytes(found, section(entry, FINGERPRINT.inEntry, FINGERPRINT.size))) return dive;
    throw protocolError(
      `The dive at ${hexNumber(address)} is not the one that the manifest lists: its fingerprint is ${preview(found)}`,
    );
  }).pipe(refusalsRetried, confirmed(wire), resyncAndRetry(wire, { regain: endUpload(wire) }));
}

export interface ManifestPage {
  data: Uint8Array;
  /** Set if the upload had to be started again, which may have turned the page: what had come of it before. */
  openedWith?: Uint8Array;
}

/**
 * Starting an upload again may turn the page, and there is no turning back. So a lost answer to the opening request is
 * done without, a block is asked for again by its number, and a fresh start is the last resort.
 */
export function readManifestPage(wire: Wire, progress: Progress): Observable<ManifestPage> {
  const begin = beginUpload(wire, MANIFEST.address, MANIFEST.pageSize).pipe(
    catchError((error: unknown) => {
      if (!isRetryable(error)) throw error;
      wire.warn('retry', `${error.message}; going on in case the device heard it`);
      return resync(wire, EMPTY);
    }),
  );
  return defer(() => {
    let starts = 0;
    let firstBlock = NO_BYTES;
    return steps<Uint8Array>(function* () {
      starts++;
      yield* step(begin);
      let page = NO_BYTES;
      for (let number = 1; page.length < MANIFEST.pageSize; number++) {
        const block = yield* step(readBlock(wire, number).pipe(resyncAndRetry(wire, { retries: 1, regain: EMPTY })));
        page = bytes(page, block);
        if (starts === 1 && number === 1) firstBlock = block;
        progress.report(page.length, MANIFEST.pageSize);
      }
      if (page.length > MANIFEST.pageSize) throw protocolError(`A manifest page has ${page.length} bytes`);
      yield* step(closeUpload(wire));
      return page;
    }).pipe(
      refusalsRetried,
      resyncAndRetry(wire, { regain: defer(() => (starts > 1 ? endUpload(wire) : EMPTY)) }),
      map((data) => (starts > 1 ? { data, openedWith: firstBlock } : { data })),
    );
  });
}

import { EMPTY, map, type Observable } from 'rxjs';
import {
  confirmed, dispensable, DiveStreamError, field, hexNumber, landmark, preview, protocolError, resyncAndRetry,
  sameBytes, step, steps, u16be, u32be, type Progress, type Wire
} from '../../../driver/index.js';
import { START_AT } from '../common/blocks.js';
import { Expander } from '../common/compression.js';
import {
  beginUpload, closeUpload, COMPRESSED, endUpload, readBlock, readBlocks, readValue, refusalsRetried, VALUE
} from '../common/protocol.js';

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
export const FINGERPRINT = { inEntry: 4, inDive: START_AT, size: 4 } as const;

/** Where dives are uploaded from decides their format. */
export const LOG_BASE = { native: 0x80000000, legacy: 0xc0000000 } as const;

/** A dive is asked for with the largest size, and ends by itself. */
const ANY_SIZE = 0xffffff;

/** Reads a value of `size` bytes, or of any size. Newer firmware may add to it. */
export function identifier(wire: Wire, id: number, size?: number): Observable<Uint8Array> {
  return readValue(wire, id).pipe(
    id === VALUE.serial ? landmark(wire) : confirmed(wire),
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

/** A value that only informs, so that the dives are read without it. */
export const ifTold = (wire: Wire, id: number, size?: number): Observable<Uint8Array | undefined> =>
  identifier(wire, id, size).pipe(dispensable(wire));

export interface DiveUpload {
  address: number;
  /** As the manifest gives it. */
  start: Uint8Array;
  /** The manifest's addresses give it only roughly. */
  size: number | undefined;
  isListed(start: Uint8Array): boolean;
}

/** It is not known that a device can repeat a compressed block, so after a fault the whole dive is read again. */
export function readDive(wire: Wire, listed: DiveUpload, progress: Progress): Observable<Uint8Array> {
  const { address, size = 0 } = listed;
  const startIn = (dive: Uint8Array): Uint8Array => dive.subarray(START_AT, START_AT + FINGERPRINT.size);
  const isAsListed = (dive: Uint8Array): boolean => sameBytes(startIn(dive), listed.start);
  return steps<Uint8Array>(function* () {
    const expander = new Expander();
    yield* step(beginUpload(wire, address, ANY_SIZE, COMPRESSED));
    yield* readBlocks(wire, readBlock, (block) => {
      expander.add(block);
      progress.report(expander.size, Math.max(size, expander.size + 1024));
      return expander.isFinished;
    });
    yield* step(closeUpload(wire));

    const dive = expander.result();
    // That one arrives by its own entry. Under this entry's key it would hide the dive that is meant.
    if (isAsListed(dive) || !listed.isListed(startIn(dive))) return dive;
    throw new DiveStreamError('unsupported', `Another dive of the list lies at its address, ${hexNumber(address)}`);
  }).pipe(
    refusalsRetried(1),
    confirmed(wire, {
      flaw: (dive) => (isAsListed(dive) ? undefined : 'the dive has another start than its entry in the list'),
    }),
    resyncAndRetry(wire, { regain: endUpload(wire) }),
  );
}

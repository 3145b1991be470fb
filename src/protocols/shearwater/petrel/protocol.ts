import { EMPTY, map, type Observable } from 'rxjs';
import {
  confirmed,
  field,
  hexNumber,
  landmark,
  preview,
  protocolError,
  resyncAndRetry,
  sameBytes,
  section,
  step,
  steps,
  u16be,
  u32be,
  type Progress,
  type Wire,
} from '../../../driver/index.js';
import { Expander } from '../common/compression.js';
import {
  beginUpload,
  closeUpload,
  COMPRESSED,
  endUpload,
  readBlock,
  readValue,
  refusalsRetried,
  VALUE,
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
export const FINGERPRINT = { inEntry: 4, inDive: 12, size: 4 } as const;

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

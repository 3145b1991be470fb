import { of, type Observable } from 'rxjs';
import type { StartTime } from '../dives/dive.js';
import type { Progress } from '../streams/scripts/progress.js';

/** What a backend knows of a dive before it is fetched. */
export interface Entry {
  /** The bytes by which libdivecomputer knows the dive. For a new family, its start time will do. */
  fingerprint: Uint8Array;
  /** What else the index tells of this dive and never changes. It goes into the key. */
  identity?: Uint8Array;
  /** In place of `identity`, where it costs an exchange: how to `read` it if it is needed, and where it is `inRecord`. */
  costlyIdentity?: { read: Observable<Uint8Array>; inRecord(data: Uint8Array): Uint8Array };
  /** The device's own count. */
  number?: number;
  /** About how many bytes it has. */
  size?: number;
  /** When it began, where the index tells. It is asked only if the dives are listed. */
  start?: () => StartTime | undefined;
  /** Its stretch of the progress bar, in a walk that fetches each dive as it is found. */
  progress?: Progress;
  /** Gives the record's bytes, or nothing if there turns out to be no dive. It fails with `unsupported` if the device refuses. */
  fetch(progress: Progress): Observable<Uint8Array>;
}

/** The entry for a dive that has already come. */
export const entryInHand = (data: Uint8Array, fingerprint: Uint8Array, identity = data): Entry => ({
  fingerprint,
  identity,
  size: data.length,
  fetch: () => of(data),
});

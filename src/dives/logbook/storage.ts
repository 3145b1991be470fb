import type { Eventually } from '../../streams/scripts/eventually.js';
import type { Sha256 } from './record-file.js';

/**
 * Where a logbook keeps its texts, each under a name: a folder, a database or a phone's key-value store. A name has
 * letters, digits and `_-./`. Each method may answer at once, with a promise or with an observable.
 */
export interface LogbookStorage {
  /** All that has been saved, in any order. */
  names(): Eventually<Iterable<string>>;
  /** Gives nothing for a name that has not been saved. */
  load(name: string): Eventually<string | Uint8Array | undefined | null>;
  /** Once this is done, the text must outlast the program. If it fails, the old text must stay as it was. */
  save(name: string, text: string): Eventually<unknown>;
  /** @internal What a folder adds. */
  readonly extras?: {
    prepare(): void;
    pathOf: (name: string) => string;
    isOtherFile(name: string): boolean;
    sha256: Sha256;
  };
}

import { openDB, type IDBPDatabase } from 'idb';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { LogbookStorage } from './storage.js';

const STORE = 'logbook';

/** A logbook in the browser's IndexedDB. Any number of tabs can share it. */
export interface IndexedDbLogbook extends LogbookStorage {
  names(): Promise<string[]>;
  load(name: string): Promise<string | undefined>;
  save(name: string, text: string): Promise<void>;
  /** The next download fetches a removed dive again, if the device still has it. */
  remove(name: string): Promise<void>;
}

function failure(cause: unknown): DiveStreamError {
  if ((cause as Error | undefined)?.name === 'QuotaExceededError')
    return new DiveStreamError('io', "The browser's storage is full", {
      hint: 'Export the dives, and free some space.',
      cause,
    });
  return new DiveStreamError('no-access', `The browser's storage cannot be used (${messageOf(cause)})`, {
    hint: 'A private window, or a setting that blocks site data, may forbid it.',
    cause,
  });
}

/** `database` names it. The database is opened at first use. */
export function indexedDbLogbook(database = 'divestream'): IndexedDbLogbook {
  let opening: Promise<IDBPDatabase> | undefined;
  const open = async (): Promise<IDBPDatabase> => {
    const opened = await openDB(database, 1, {
      upgrade: (created) => created.createObjectStore(STORE),
      // Another tab wants to upgrade or delete it.
      blocking: () => ((opening = undefined), opened.close()),
      terminated: () => (opening = undefined),
    });
    return opened;
  };
  async function using<T>(work: (opened: IDBPDatabase) => Promise<T>): Promise<T> {
    const opened = await (opening ??= open()).catch((cause: unknown) => {
      opening = undefined;
      throw failure(cause);
    });
    try {
      return await work(opened);
    } catch (cause) {
      throw failure(cause);
    }
  }
  return {
    names: () => using(async (opened) => (await opened.getAllKeys(STORE)) as string[]),
    load: (name) => using((opened) => opened.get(STORE, name)),
    save: (name, text) =>
      using(async (opened) => {
        // By default a browser reports success before the data is on the disk.
        const writing = opened.transaction(STORE, 'readwrite', { durability: 'strict' });
        await Promise.all([writing.store.put(text, name), writing.done]);
      }),
    remove: (name) => using((opened) => opened.delete(STORE, name)),
  };
}

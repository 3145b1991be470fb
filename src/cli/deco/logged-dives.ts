import { statSync } from 'node:fs';
import { filter, from, map, type Observable } from 'rxjs';
import { onFile, readJson } from '../../files.js';
import { DiveStreamError, type Dive, type DiveRecord } from '../../index.js';
import { divesIn } from '../../node.js';
import { logbookWithRecords } from '../logbook-folder.js';
import { fail } from '../terminal.js';

export interface LoggedDive {
  dive: Dive;
  /** Tells the dives of one device from those of another, as far as the records do. */
  device: string;
}

interface Entry {
  dive?: Dive;
  error?: { message: string };
  record?: Partial<Pick<DiveRecord, 'family' | 'model' | 'serial'>>;
}

/** The longest text that Node can hold is twice this. */
const LARGEST_FILE = 2 ** 28;

const malformed = (message: string, hint?: string): DiveStreamError =>
  new DiveStreamError('data-format', message, { hint });

const isListOfObjects = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'object' && item !== null);

function entryOf(value: unknown): Entry {
  const { error, record, ...dive } = { gases: [], ...(value as Partial<Dive> & Omit<Entry, 'dive'>) };
  const isDive = isListOfObjects(dive.samples) && isListOfObjects(dive.gases);
  return isDive
    ? { dive: dive as Dive, record }
    : { error: error ?? { message: 'It has no list of samples or of gases' } };
}

function entriesInFile(path: string): Entry[] {
  const content = readJson(path, LARGEST_FILE);
  if (Array.isArray(content.dives)) return content.dives.map(entryOf);
  if (content.samples) return [entryOf(content)];
  throw malformed(`${path} is not a JSON file of dives`, 'Give a logbook, or what "export -f json" writes.');
}

const entriesInLogbook = (folder: string): Observable<Entry> =>
  divesIn(logbookWithRecords(folder)).pipe(map((event) => (event.type === 'warning' ? { error: event } : event)));

/** The dives in a logbook or a JSON file. One that cannot be read is a failure, and the others still come. */
export function loggedDives(path: string): Observable<LoggedDive> {
  const isFolder = onFile('read', path, () => statSync(path).isDirectory());
  return (isFolder ? entriesInLogbook(path) : from(entriesInFile(path))).pipe(
    map(({ dive, error, record }) => {
      if (!dive)
        fail(malformed(`A dive in ${path} is left out, and later ones lack its tissue loads. ${error?.message}`));
      return dive && { dive, device: JSON.stringify([record?.family, record?.model, record?.serial]) };
    }),
    filter((logged) => logged !== undefined),
  );
}

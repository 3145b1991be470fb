import {
  asyncScheduler, bufferCount, exhaustMap, from, map, mergeAll, of, toArray, concatMap, observeOn, withLatestFrom,
  type Observable
} from 'rxjs';
import {
  models, toCsv, toJson, toSsrf, toUddf, toXml, type Exporter, type ExportOptions, type RawDive, type UnitSystem
} from '../index.js';
import { byId, clicksOn, saveFile } from './dom.js';
import { parsed, type Entry } from './entries.js';
import { TIME_ZONE } from './format.js';

/** By the extension of the file. */
const EXPORTERS: Record<string, (options: ExportOptions) => Exporter> = {
  uddf: toUddf,
  ssrf: toSsrf,
  csv: toCsv,
  json: toJson,
  xml: toXml,
};

/** The page gets a turn after this many dives. */
const BATCH = 20;

/** Products that share a model number cannot be told apart by their records: it is the one that they came from, else the first. */
function deviceNamer(entries: Entry[]): ExportOptions['deviceName'] {
  const origins = new Map<RawDive, string>(entries.map(({ record, origin }) => [record, origin]));
  return (record) => {
    const names = models
      .filter(({ family, number }) => family === record.family && number === record.model)
      .map(({ name }) => name);
    return names.find((name) => origins.get(record)?.endsWith(name)) ?? names[0];
  };
}

/** Saves the listed dives at each click on Export, and then emits them. */
export const exported = (entries: Observable<Entry[]>, units: Observable<UnitSystem>): Observable<Entry[]> =>
  clicksOn('export').pipe(
    withLatestFrom(entries, units),
    exhaustMap(([, all, system]) => {
      const format = byId<HTMLSelectElement>('format').value;
      return from(all).pipe(
        bufferCount(BATCH),
        concatMap((batch) => of(batch).pipe(observeOn(asyncScheduler))),
        mergeAll(),
        map(({ record }) => parsed(record)),
        EXPORTERS[format]!({ units: system, timeZone: TIME_ZONE, deviceName: deviceNamer(all) }),
        toArray(),
        map((pieces) => {
          saveFile(`dives.${format}`, pieces);
          return all;
        }),
      );
    }),
  );

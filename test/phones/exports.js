import { lastValueFrom, toArray } from 'rxjs';
import { divesIn, toCsv, toJson, toSsrf, toUddf, toXml } from '../../src/index.js';

/** A logbook in each format. */
export async function exportsOf(logbook) {
  const texts = {};
  for (const [name, exporter] of Object.entries({ toJson, toXml, toCsv, toSsrf, toUddf }))
    texts[name] = (await lastValueFrom(divesIn(logbook).pipe(exporter(), toArray()))).join('');
  return texts;
}

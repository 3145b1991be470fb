import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { from, lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { parse, toXml } from '../../src/index.js';
import { corpusDives, describeRealData, judge, realPath, scratch } from '../support/real-data.js';

describeRealData('the corpus', () => {
  it('parses as in the reference, with no warning but for a missing profile', async () => {
    const entries = corpusDives();
    const events = entries.map(({ file, family, model, devtime, systime }) => {
      const clock = devtime === undefined ? undefined : { deviceTime: devtime, hostTime: systime! };
      const record = { family, model, clock, data: new Uint8Array(readFileSync(realPath(`corpus/${file}`))) };
      return { type: 'dive' as const, record, dive: parse(record) };
    });
    const expected = entries.map(({ file, family }, index) => {
      const xml = gunzipSync(readFileSync(realPath(`corpus/${file.replace('.bin', '.xml.gz')}`))).toString();
      const numbered = xml.replace('<number>1<', `<number>${index + 1}<`);
      // The reference leaves an EON Steel's nitrogen at 0.
      return family === 'eonsteel' ? numbered.replace('<n2>0.0<', '<n2>79.0<') : numbered;
    });
    const path = scratch();
    writeFileSync(path('expected.xml'), `<device>${expected.join('').replace(/<\/?device>/g, '')}</device>`);
    writeFileSync(
      path('actual.xml'),
      (await lastValueFrom(from(events).pipe(toXml({ timeZone: 'UTC' }), toArray()))).join(''),
    );
    expect([entries.length, judge(path('expected.xml'), path('actual.xml'))]).toEqual([175, 'same']);
    expect(events.flatMap(({ dive }) => (dive.samples.length > 0 && dive.warnings) || [])).toEqual([]);
  });
});

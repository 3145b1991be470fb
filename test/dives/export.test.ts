import { concat, from, lastValueFrom, reduce, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  DiveStreamError, LIMITS, parse, rawDiveFromJson, recordFromJson, toJson, toXml, type Dive, type ExportedDive
} from '../../src/index.js';
import { sampleDevice } from '../support/kits.js';
import { downloadFrom } from '../support/running.js';

const record = { family: 'petrel', model: 3, data: Uint8Array.of(1, 2) };
const eventOf = (values: Partial<Dive>): ExportedDive => ({
  type: 'dive',
  record,
  dive: { gases: [], tanks: [], sensors: [], samples: [], ...values },
});
const written = (events, exporter) =>
  lastValueFrom(
    from(events).pipe(
      exporter,
      reduce((all: string, piece: string) => all + piece, ''),
    ),
  );

describe('XML', () => {
  it.each([
    [{ wallTime: '2024-07-01T09:30:00' }, '2024-07-01 09:30:00'],
    [{ wallTime: '2024-07-01T09:30:00', utcOffset: -1800 }, '2024-07-01 09:30:00 -00:30'],
    [{ instant: '2024-07-01T09:30:00Z' }, '2024-07-01 15:15:00 +05:45'],
  ])('shows the start %o', async (start, text) => {
    expect(await written([eventOf({ start })], toXml({ timeZone: 'Asia/Kathmandu' }))).toContain(
      `<datetime>${text}</datetime>`,
    );
  });

  it('converts to imperial units', async () => {
    const sample = { time: 61.25, depth: 3.048, temperature: 10, pressures: [{ tank: 0, pressure: 6.894757 }] };
    const xml = await written([eventOf({ samples: [sample] })], toXml({ units: 'imperial' }));
    expect(xml.replace(/\s/g, '')).toContain(
      '<time>01:01.250</time><depth>10.00</depth><temperature>50.00</temperature><pressuretank="0">100.00',
    );
  });

  it('keeps the bytes of a record that cannot be parsed, and its error as text', async () => {
    const xml = await written(
      [{ type: 'dive', record, error: new DiveStreamError('data-format', 'The record "<b>&\0"') }],
      toXml(),
    );
    expect(xml).toContain('<error>The record &#34;&#60;b&#62;&#38; &#34;</error>\n<data>0102</data>');
  });
});

it.each([
  [toXml, '</dive>\n</device>\n'],
  [toJson, '}\n]}\n'],
])('ends its document before it reports a failure: %#', (exporter, tail) => {
  let [text, reported] = ['', undefined];
  concat(
    [eventOf({})],
    throwError(() => 'lost'),
  )
    .pipe(exporter())
    .subscribe({ next: (piece) => (text += piece), error: (error) => (reported = error) });
  expect([text.endsWith(tail), reported]).toEqual([true, 'lost']);
});

it('JSON holds each dive, and a record that parses to it again', async () => {
  const { model, emulator } = sampleDevice('atom2', 'single-pages');
  const { dives, events } = await downloadFrom(model, emulator);
  const document = JSON.parse((await written(events, toJson())) as string);
  expect(document.version).toBe(1);
  expect(document.dives.map(({ record: stored }) => recordFromJson(stored))).toEqual(
    dives.map((event) => event.record),
  );
  for (const { record: stored, ...dive } of document.dives) expect(parse(rawDiveFromJson(stored))).toStrictEqual(dive);
  expect(() => rawDiveFromJson({ ...record, data: 'XY' })).toThrow('not hexadecimal');
});

describe('limits', () => {
  it('a record', () =>
    expect(() => parse({ ...record, data: new Uint8Array(LIMITS.recordSize + 1) })).toThrow('past the limit'));

  it("a dive's samples", () => {
    const { dives, model } = sampleDevice('atom2', 'single-pages', { count: 1 });
    // Surface intervals of 99 minutes, each filled with a sample every two seconds.
    const data = new Uint8Array(72 + 16 * 400).map((_, at) => (at < 72 ? dives[0][at] : [0xbb, 0x99][(at - 72) % 16]));
    data[0x17] = 0;
    expect(() => parse({ family: 'atom2', model: model.number, data })).toThrow(`limit of ${LIMITS.samples}`);
  });
});

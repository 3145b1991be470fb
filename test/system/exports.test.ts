import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { lastValueFrom } from 'rxjs';
import { parse, toSsrf, toUddf, type ExportedDive } from '../../src/index.js';
import { downloadInto, Logbook } from '../../src/node.js';
import { demoDevice, virtualLink } from '../../src/testing/index.js';
import { awkward, bailout, eventOf, rebreather, sparse, textOf, unparsed } from '../dives/examples.js';
import { run } from '../support/command.js';
import { corpusDives, describeRealData, realPath, scratch } from '../support/real-data.js';

const ODD = [rebreather, bailout, sparse, awkward, unparsed, eventOf({}), eventOf({ number: 0, surfaceInterval: 0.5 })];

/** Gives xmllint's complaints about some documents. */
function complaints(documents: string[], ...flags: string[]) {
  const path = scratch();
  const files = documents.map((text, index) => (writeFileSync(path(`${index}.xml`), text), path(`${index}.xml`)));
  const { status, stderr, error } = spawnSync('xmllint', ['--noout', ...flags, ...files], { encoding: 'utf8' });
  return error?.message ?? (status === 0 ? '' : stderr.replace(/.* validates\n/g, '').slice(0, 2000) || 'failed');
}

/** xmllint does not follow a schema's references. */
function danglingReferences(xml: string) {
  const values = (name: string) => new Set(xml.match(new RegExp(`(?<= ${name}=")[^"]*`, 'g')));
  const ids = values('id');
  return [...values('ref')].filter((ref) => !ids.has(ref));
}

it.each([toUddf, toSsrf])('odd dives, and none, are well-formed XML: %#', (exporter) =>
  expect(complaints([textOf(ODD, exporter()), textOf([], exporter())])).toBe(''),
);

it.each([
  ['dives.uddf', /<model>Shearwater [^]*<\/uddf>\n$/],
  ['DIVES.SSRF', /<divecomputer model="Shearwater [\w ]+" deviceid="\w{8}" diveid="\w{8}"[^]*<\/divelog>\n$/],
  ['dives.csv', /^dive,start,time_s,depth_m,[^]*\r\n7,/],
])('the command takes the format from the name %s', async (name, content) => {
  const file = scratch()(name);
  expect(await run('demo', '-o', file)).toMatchObject({ status: 0 });
  expect(readFileSync(file, 'utf8')).toMatch(content);
});

it('the command writes one name: the one given if it fits, else the first, with a warning', async () => {
  const [folder, { model, emulator }] = [scratch()('dives'), demoDevice()];
  await lastValueFrom(downloadInto(new Logbook(folder), model, virtualLink(emulator, { baudRate: Infinity })));
  async function named(...flags: string[]) {
    const { stdout, stderr } = await run(...flags, 'export', '-f', 'ssrf', '-o', '-', folder);
    return [...new Set(stdout.match(/(?<= model=")[^"]*/g)), stderr.match(/name it with -d/g)?.length ?? 0];
  }
  expect(await named('-d', 'Petrel 2')).toEqual(['Shearwater Petrel 2', 0]);
  expect(await named('-d', 'Teric')).toEqual(['Shearwater Petrel', 1]);
  expect(await named()).toEqual(['Shearwater Petrel', 1]);
  expect(await named('-q')).toEqual(['Shearwater Petrel', 0]);
});

describeRealData('exports of the corpus', () => {
  const schema = ['--schema', realPath('uddf/uddf_3.2.3.xsd')];
  const corpus = () =>
    corpusDives().map(({ file, family, model, devtime, systime }): ExportedDive => {
      const clock = devtime === undefined ? undefined : { deviceTime: devtime, hostTime: systime! };
      const record = { family, model, clock, data: new Uint8Array(readFileSync(realPath(`corpus/${file}`))) };
      return { type: 'dive', record, dive: parse(record) };
    });

  it("each dive's UDDF validates, as do odd dives together, and none", () => {
    const documents = [...corpus().map((event) => [event]), ODD, []].map((events) => textOf(events, toUddf()));
    expect(documents.length).toBeGreaterThan(170);
    expect(complaints(documents, ...schema)).toBe('');
    expect(documents.flatMap(danglingReferences)).toEqual([]);
  });

  it('a wrong depth does not validate', () =>
    expect(complaints([textOf(ODD, toUddf()).replace('<depth>', '<depth>x')], ...schema)).toContain(
      'fails to validate',
    ));

  it('ssrf is well-formed, and has every sample', () => {
    const events = corpus();
    const xml = textOf(events, toSsrf());
    expect(complaints([xml])).toBe('');
    expect(xml.match(/<sample /g)).toHaveLength(events.reduce((count, { dive }) => count + dive!.samples.length, 0));
  });

  it('every pressure in ssrf is on a cylinder with a gas that is breathed, or on the oxygen', () => {
    const withPressures = corpus().flatMap((event) => {
      const xml = textOf([event], toSsrf());
      const indices = (pattern: RegExp) => new Set(xml.match(pattern)?.map(Number));
      const [measured, breathed] = [indices(/(?<= pressure)\d(?==)/g), indices(/(?<= cylinder=")\d+/g)];
      return (xml.match(/<cylinder .*/g) ?? [])
        .map((cylinder, index) => ({ cylinder, isBreathed: breathed.has(index) }))
        .filter((_, index) => measured.has(index));
    });
    expect(withPressures.length).toBeGreaterThan(10);
    expect(withPressures.filter(({ cylinder, isBreathed }) => !isBreathed && !cylinder.includes('"oxygen"'))).toEqual(
      [],
    );
  });
});

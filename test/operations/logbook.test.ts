import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { repeatLog } from '../../src/index.js';
import { divesIn, downloadInto, Logbook } from '../../src/node.js';
import { toHex } from '../../src/streams/index.js';
import { emulate, faultsAt, mishaps, type VirtualLinkOptions } from '../../src/testing/index.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';
import { bench, outcomeOf, writesIn } from '../support/running.js';

const { model, dives, data } = sampleDevice('petrel', 'native', { count: 6 });
const device = { family: 'petrel', serial: 12_345 };

function setUp() {
  const logbook = new Logbook(scratch()('new', 'logbook'));
  const sync = async (onDevice: Uint8Array[], link: VirtualLinkOptions = {}, from = model, serial = device.serial) => {
    const { transport, lines } = bench(emulate(from, { dives: onDevice, serial }), link);
    return { ...(await outcomeOf(downloadInto(logbook, from, transport))), lines };
  };
  const files = () =>
    readdirSync(logbook.folder)
      .filter((name) => name.endsWith('.json'))
      .sort()
      .map((name) => join(logbook.folder, name));
  return { logbook, sync, files, stored: () => outcomeOf(divesIn(logbook)) };
}

describe('a logbook', () => {
  it('gets a file per dive, and later only the new ones', async () => {
    const { sync, files, stored } = setUp();
    expect((await sync(dives.slice(2))).data).toEqual(data.slice(2));
    expect((await sync(dives)).data).toEqual(data.slice(0, 2));
    expect((await sync(dives)).data).toEqual([]);
    expect([files().length, (await stored()).data]).toEqual([6, data]);
  });

  it('is up to date only after a download that finished', async () => {
    const { logbook, sync, stored } = setUp();
    const cut = await sync(dives, { fault: faultsAt({ 45: mishaps.disconnect() }) });
    expect([cut.error?.code, cut.data.length > 0, logbook.isUpToDate(device)]).toEqual(['io', true, false]);
    await outcomeOf(downloadInto(logbook, model, bench(emulate(model, { dives })).transport).pipe(take(9)));
    expect(logbook.isUpToDate(device)).toBe(false);
    expect([...cut.data, ...(await sync(dives)).data]).toEqual(data);
    expect([logbook.isUpToDate(device), (await stored()).data]).toEqual([true, data]);
  });

  it('moves one manifest page and one dive for one new dive', async () => {
    const { sync } = setUp();
    const many = sampleDevice('petrel', 'native', { count: 150, samples: 3 });
    await sync(many.dives.slice(1));
    const { data: fetched, lines } = await sync(many.dives);
    expect([fetched, writesIn(lines).filter((packet) => packet.startsWith('FF010B0035')).length]).toEqual([
      [many.data[0]],
      2,
    ]);
    expect(await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events)).toMatchObject({
      data: fetched,
      error: undefined,
    });
  });

  it('fetches an old dive again once its file is gone', async () => {
    const { logbook, sync, files } = setUp();
    await sync(dives);
    rmSync(files()[1]);
    expect(logbook.isUpToDate(device)).toBe(false);
    expect((await sync(dives)).data).toEqual([data[4]]);
  });

  it('keeps two dives with one fingerprint', async () => {
    const { sync, stored } = setUp();
    const twin = dives[0].slice();
    twin.set(dives[1].subarray(12, 16), 12);
    await sync(dives.slice(1));
    expect((await sync([twin, ...dives.slice(1)])).data).toEqual([toHex(twin)]);
    expect((await stored()).data).toHaveLength(6);
  });

  it('is shared by devices, even ones with the same dives', async () => {
    const { sync, stored } = setUp();
    const mares = sampleDevice('iconhd', 'ring');
    await sync(dives);
    await sync(dives, {}, model, 1234);
    await sync(mares.dives, {}, mares.model);
    expect((await stored()).data.sort()).toEqual([...data, ...data, ...mares.data].sort());
  });

  it.each([
    ['cut short', (text: string) => text.slice(0, 500), 'not whole JSON'],
    ['empty', () => '', 'not whole JSON'],
    [
      'changed',
      (text: string) =>
        text.replace(/("data": "10)../, '$1ZZ').replace('ZZ', text.includes('"data": "1000') ? '01' : '00'),
      'has changed',
    ],
    ['something else', () => 'null', 'not a dive record'],
    ['from the future', (text: string) => text.replace('"version": 1', '"version": 2'), 'newer divestream'],
  ])('names a file that is %s, opens the rest, and fetches that dive again', async (_, damage, reason) => {
    const { sync, files, stored } = setUp();
    await sync(dives);
    const file = files()[2];
    writeFileSync(file, damage(readFileSync(file, 'utf8')));
    const damaged = await stored();
    expect(damaged.data).toEqual(data.toSpliced(3, 1));
    expect(damaged.warnings).toMatchObject([{ code: 'logbook', message: expect.stringContaining(file) }]);
    expect(damaged.warnings[0].message).toContain(reason);
    await sync(dives);
    expect(await stored()).toMatchObject({ data, warnings: [] });
  });

  it('opens files that were saved again, copied or left unfinished', async () => {
    const { logbook, sync, files, stored } = setUp();
    await sync(dives);
    const [first, second] = files();
    writeFileSync(
      first,
      Buffer.from(
        `\ufeff${readFileSync(first, 'utf8')
          .replaceAll('\n', '\r\n')
          .replace(/T00(.*)Z/, 'T02$1+02:00')}`,
        'utf16le',
      ),
    );
    cpSync(second, join(logbook.folder, 'Copy of dive.JSON'));
    writeFileSync(join(logbook.folder, '.petrel-12345-00.json.1.unfinished'), '{"format"');
    expect(await stored()).toMatchObject({ data, warnings: [] });
    expect((await sync(dives)).data).toEqual([]);
  });

  it('passes over what else is kept in its folder, but not a damaged record under another name', async () => {
    const { logbook, sync, files, stored } = setUp();
    await sync(dives);
    const record = readFileSync(files()[0], 'utf8');
    const keep = (name: string, text: string) => writeFileSync(join(logbook.folder, name), text);
    keep('all.json', '{"version": 1, "dives": [\n]}\n');
    keep('petrel-12345-backup.json', '{\r\n  "version": 1,\r\n  "dives": [{"record": {');
    keep('petrel-12345-00-0123456789abcdef.json', '{"version": 1, "dives": []}');
    keep('xml.json', '<device>\n</device>\n');
    keep('redirected.json', '');
    keep('memory.bin.json', '{"format": "divestream-dump"}');
    expect(await stored()).toMatchObject({ data, warnings: [] });
    expect(await sync(dives)).toMatchObject({ data: [], warnings: [] });

    keep('a cut.json', record.slice(0, 10));
    keep('b changed.json', record.replace('12345', '12346'));
    keep('c mislabelled.json', record.replace('divestream', 'dive'));
    keep('petrel-12345-01-0123456789abcdef.json', '\0\0\0\0');
    expect((await stored()).warnings.map(({ message }) => /(\w+)\.json/.exec(message)![1])).toEqual([
      'cut',
      'changed',
      'mislabelled',
      '0123456789abcdef',
    ]);
  });
});

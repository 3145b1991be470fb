// A logbook over storages other than a folder.
import 'fake-indexeddb/auto';
import { delay, lastValueFrom, of, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { addRecord, divesIn, downloadInto, entriesIn, isUpToDate, type LogbookStorage } from '../../src/index.js';
import { Logbook } from '../../src/node.js';
import { emulate, faultsAt, mishaps } from '../../src/testing/index.js';
import { indexedDbLogbook } from '../../src/web.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';
import { bench, outcomeOf } from '../support/running.js';

const { model, dives, data } = sampleDevice('petrel', 'native', { count: 5 });
const device = { family: 'petrel', serial: 12_345 };

function inMemory(answer = (value): any => value, texts = new Map<string, string>()): LogbookStorage {
  return {
    names: () => answer([...texts.keys()]),
    load: (name) => answer(texts.get(name)),
    save: (name, text) => answer(void texts.set(name, text)),
  };
}

async function sync(logbook: LogbookStorage, onDevice = dives, link = {}) {
  const { transport, answers } = bench(emulate(model, { dives: onDevice }), link);
  return { ...(await outcomeOf(downloadInto(logbook, model, transport))), answers };
}

let databases = 0;

describe.each([
  ['that answers at once', () => inMemory()],
  ['of promises', () => inMemory((value) => Promise.resolve(value))],
  ['of slow observables', () => inMemory((value) => of(value).pipe(delay(2)))],
  ['in IndexedDB', () => indexedDbLogbook(`dives-${databases++}`)],
])('a storage %s', (_, open) => {
  it('gets each dive once', async () => {
    const logbook = open();
    expect((await sync(logbook, dives.slice(2))).data).toEqual(data.slice(2));
    expect((await sync(logbook)).data).toEqual(data.slice(0, 2));
    expect((await sync(logbook)).data).toEqual([]);
    expect((await outcomeOf(divesIn(logbook))).data).toEqual(data);
  });

  it('has every dive that came before a link dropped, and goes on from there', async () => {
    const logbook = open();
    const cut = Math.floor((await sync(open())).answers.length * 0.6);
    const first = await sync(logbook, dives, { fault: faultsAt({ [cut]: mishaps.disconnect() }) });
    expect([first.error?.code, first.data.length > 0]).toEqual(['io', true]);
    expect((await outcomeOf(divesIn(logbook))).data).toEqual(first.data);
    expect(await lastValueFrom(isUpToDate(logbook, device))).toBe(false);
    expect([...first.data, ...(await sync(logbook)).data]).toEqual(data);
    expect(await lastValueFrom(isUpToDate(logbook, device))).toBe(true);
  });

  it('names a damaged record, and fetches its dive again', async () => {
    const logbook = open();
    const [{ record }] = (await sync(logbook)).dives;
    const name = await lastValueFrom(addRecord(logbook, record));
    const saved: any = logbook.save(name, '{"format": "divestream-rec');
    await (saved?.subscribe ? lastValueFrom(saved) : saved);
    const again = await sync(logbook);
    expect([again.data, again.warnings]).toEqual([
      [data[0]],
      [expect.objectContaining({ message: expect.stringContaining(name) })],
    ]);
  });
});

it('a storage that cannot write fails the download with its cause, and no dive is said to be kept', async () => {
  const cause = new Error('The disk is full');
  const memory = inMemory();
  const logbook = {
    ...memory,
    save: (name, text) => (name.endsWith('.json') ? Promise.reject(cause) : memory.save(name, text)),
  };
  expect(await sync(logbook)).toMatchObject({ data: [], error: { code: 'io', cause } });
  expect(await lastValueFrom(isUpToDate(logbook, device))).toBe(false);
});

it('a storage holds just what a folder does, so that one can be copied to the other', async () => {
  const [texts, folder] = [new Map<string, string>(), new Logbook(scratch()())];
  await sync(inMemory(undefined, texts));
  for (const [name, text] of texts) folder.save(name, text);
  let count = 0;
  await lastValueFrom(entriesIn(folder).pipe(tap(({ record }) => (count += Number(!!record)))));
  expect([count, folder.isUpToDate(device), (await sync(folder)).data]).toEqual([5, true, []]);
});

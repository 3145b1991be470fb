import { describe, expect, it } from 'vitest';
import { download, downloadDives, dump, families, findModel, models, supports, timesync } from '../../src/index.js';
import { emulate, faultsAt, mishaps } from '../../src/testing/index.js';
import { sampleDevice } from '../support/kits.js';
import { describeRealData, realText } from '../support/real-data.js';
import { bench, downloadFrom, outcomeOf } from '../support/running.js';

const { model, emulator } = sampleDevice('iconhd', 'ring');

const isInReference = ({ name }) => name !== 'Cressi Raffaello';

describe('findModel', () => {
  it('finds every model by its name', () =>
    expect(models.map(({ name }) => findModel(name).name)).toEqual(models.map(({ name }) => name)));

  it.each([
    ['petrel2', 'Shearwater Petrel 2'],
    [' MARES puck-pro ', 'Mares Puck Pro'],
    ['puck pro+', 'Mares Puck Pro +'],
  ])('takes "%s"', (given, name) => {
    expect(findModel(given).name).toBe(name);
  });

  it.each([
    ['Sheerwater Perdix', 'Unknown', '"Shearwater Perdix"'],
    ['F10', 'Ambiguous', '"Aeris F10" or "Oceanic F10"'],
  ])('suggests for "%s"', (given, kind, near) => {
    expect(() => findModel(given)).toThrow(
      expect.objectContaining({ message: expect.stringContaining(kind), hint: expect.stringContaining(near) }),
    );
  });
});

describe('downloadDives', () => {
  it('gives the dives, and with them a later failure', async () => {
    const cutAt = (answer: number) =>
      bench(emulator, { fault: faultsAt({ [answer]: mishaps.disconnect() }) }).transport;
    expect(await downloadDives(model, bench(emulator).transport)).toMatchObject({ dives: { length: 4 } });
    expect(await downloadDives(model, cutAt(10))).toMatchObject({ dives: { length: 1 }, error: { code: 'io' } });
    await expect(downloadDives(model, cutAt(2))).rejects.toMatchObject({ code: 'io' });
  });
});

it('opens nothing for a bad option, an operation that the family lacks, or before a subscription', async () => {
  const { transport, lines } = bench(emulator);
  download(model, transport);
  expect((await outcomeOf(download(model, transport, { timeout: NaN }))).error?.code).toBe('invalid-argument');
  expect((await outcomeOf(dump(findModel('Petrel'), transport))).error?.code).toBe('unsupported');
  expect(lines).toEqual([]);
});

it('stops reconnecting after the given attempts', async () => {
  const fault = (data: Uint8Array, index: number) => (index < 10 ? [{ data }] : ['disconnect' as const]);
  const { error, warnings } = await downloadFrom(model, emulator, { reconnect: 3 }, { fault });
  expect([error?.code, warnings.map(({ code }) => code)]).toEqual(['io', ['reconnect', 'reconnect', 'reconnect']]);
});

describeRealData('the catalogue', () => {
  const rowsOf = (file: string) =>
    realText(`catalogue/${file}`)
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));

  it.each(families.map((family) => [family.name, family] as const))(
    "has %s's models and operations",
    (name, family) => {
      const ours = family.models
        .filter(isInReference)
        .map(({ vendor, product, number, transports }) => [vendor, product, name, String(number), transports.join()]);
      expect(ours).toEqual(rowsOf('models.tsv').filter((row) => row[2] === name));
      const operations = rowsOf('families.tsv')
        .find(([first]) => first === name)![4]
        .split(',');
      for (const operation of ['read', 'dump'])
        expect(operation in family.defaultModel.driver.backend).toBe(operations.includes(operation));
    },
  );
});

describe('timesync', () => {
  it.each([
    ['Atom 2.0', {}, 'unsupported'],
    ['Teric', { timeZone: 'Atlantis/Capital' }, 'invalid-argument'],
    ['Teric', { time: new Date(0) }, 'invalid-argument'],
    ['Teric', { time: new Date(NaN) }, 'invalid-argument'],
  ])('opens nothing for a %s with %o', async (name, options, code) => {
    const { transport, lines } = bench(emulate(findModel(name)));
    expect([(await outcomeOf(timesync(findModel(name), transport, options))).error?.code, lines]).toEqual([code, []]);
  });
});

describeRealData("the reference's operations", () => {
  it('each family has those of the catalogue, and can be asked beforehand', () => {
    const rows = realText('catalogue/families.tsv')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split('\t'));
    const OPERATIONS = ['dump', 'read', 'write', 'timesync', 'fwupdate'] as const;
    const ours = families.map(({ name, models }) => [
      name,
      OPERATIONS.filter((each) => models.some((model) => supports(model, each))),
    ]);
    const theirs = rows.map(([name, , , , operations]) => [
      name,
      OPERATIONS.filter((each) => operations.split(',').includes(each)),
    ]);
    expect(Object.fromEntries(ours)).toEqual(Object.fromEntries(theirs));
    expect(models.filter(isInReference)).toHaveLength(356);
  });
});

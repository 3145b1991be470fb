import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { divesInDump, findFamily, listDives, parse } from '../../../../src/index.js';
import { bytes, fromAscii, toHex } from '../../../../src/streams/bytes/bytes.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, le32, put, range } from '../../../support/building.js';
import { digest } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { corpusDives, describeRealData, realPath } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

const { models } = findFamily('cochran');
const [tm, , commander, emc] = models;
const coarse = { chunkSize: 16_384 };

// The trace's answers end at 319, 854, 6697, 11610 and 16523 ms. The host listens 20 ms for a surplus after each of its seven.
it(
  'emits its events at the times of the trace',
  eventsAre('Cochran Commander TM', 'slow', 'p 358ms v 554ms (vi) 5879ms 1 4932ms 2 4932ms (f3)', '16663ms |', {
    stepsPerDive: 0,
  }),
);

describe('at the high rate', () => {
  const { emulator, data } = sampleDevice('cochran', 'commander-ii', { samples: 5 });
  const MISHAPS = { lost: [], cut: [], noise: [], doubled: [], late: [5500] };

  it.each(Object.entries(MISHAPS))('gives the clean dives when a heartbeat or a read is %s', async (kind, values) => {
    // The five answers before these are the greeting and the configuration.
    for (const place of [5, 6, 7, 8]) {
      const fault = faultsAt({ [place]: mishaps[kind](...values) });
      const outcome = await downloadFrom(commander, emulator, {}, { ...coarse, fault });
      expect([outcome.data, outcome.error], `at answer ${place}`).toEqual([data, undefined]);
    }
  });
});

describe('heartbeats', () => {
  const { emulator, data } = sampleDevice('cochran', 'slow', { samples: 5 });
  const LOGBOOK = 5;

  it('do not make up for a lost byte', async () => {
    const fault = faultsAt({
      [LOGBOOK]: (answer) => [{ data: answer.subarray(1) }, { data: bytes(0xaa), delay: 1000 }],
    });
    expect(await downloadFrom(tm, emulator, {}, { fault })).toMatchObject({
      data,
      warnings: [
        { code: 'retry', message: expect.stringContaining('broke off after 269 bytes') },
        { code: 'discarded' },
      ],
    });
  });

  it('are not seen in data that comes after a pause', async () => {
    const fault = faultsAt({
      [LOGBOOK]: (answer) => [{ data: answer.subarray(0, -2) }, { data: answer.subarray(-2), delay: 1000 }],
    });
    expect(await downloadFrom(tm, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
  });

  it('may follow an answer', async () => {
    const fault = (answer: Uint8Array) => [{ data: bytes(answer, 0xaa) }];
    expect(await downloadFrom(tm, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
  });

  it('come without a break on a link that carries none', async () => {
    const deaf = { ...emulator, connect: (onAnswer) => ({ ...emulator.connect(onAnswer), signal: undefined }) };
    expect(await downloadFrom(tm, deaf)).toMatchObject({ data, warnings: [] });
  });
});

describe('spare bytes at each read of memory', () => {
  const { emulator, data } = sampleDevice('cochran', 'commander-ii', { samples: 5 });
  const having = (change: (answer: Uint8Array) => Uint8Array) =>
    downloadFrom(
      commander,
      emulator,
      {},
      {
        ...coarse,
        fault: (answer, index) => [{ data: index > 4 && answer.length > 1 ? change(answer) : answer }],
      },
    );

  it('cost one short read if they follow the answer', async () => {
    const outcome = await having((answer) => bytes(answer, 0, 0, 0, 0));
    expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'odd-device' }] });
    expect(outcome.answers.length).toBe((await having((answer) => answer)).answers.length + 2);
  });

  it('give an error if they come ahead of it', async () => {
    expect(await having((answer) => bytes(0, answer))).toMatchObject({ data: [], error: { code: 'protocol' } });
  });
});

it('reads the count of dives twice in a download that will be recorded', async () => {
  const { emulator, data } = sampleDevice('cochran', 'slow', { samples: 5 });
  const fault = faultsAt({ 3: (page) => [{ data: put(page.slice(), { 0x147: 1 }) }] });
  const outcome = await downloadFrom(tm, emulator, { onCheckpoint: () => undefined }, { fault });
  expect(outcome).toMatchObject({ data, warnings: [{ message: expect.stringContaining('two readings differ') }] });
});

describe('differences from the reference', () => {
  it.each([100, 103])('a logbook of 100 entries gives them all after %i dives', async (count) => {
    const { emulator, data } = sampleDevice('cochran', 'slow', { count, samples: 3 });
    expect((await downloadFrom(tm, emulator)).data).toEqual(data.slice(0, 100));
  });

  it('a bad pointer costs only the profile of its own dive', async () => {
    const { dives, data } = sampleDevice('cochran', 'commander-ii');
    put(dives[1], { 128: le32(5) });
    expect(await downloadFrom(commander, emulate(commander, { dives }), {}, coarse)).toMatchObject({
      data: [data[0], toHex(dives[1].subarray(0, 256)), data[2]],
      warnings: [{ code: 'skipped', message: expect.stringContaining('dive 1 is not where') }],
    });
  });

  it('the newest dive ends at the head if it was never closed', async () => {
    const { emulator, data } = sampleDevice('cochran', 'commander-ii', { traits: { unfinished: [2] } });
    const outcome = await downloadFrom(commander, emulator, {}, coarse);
    expect(outcome.data).toEqual(data);
    expect(outcome.dives[0].dive).toMatchObject({ gases: [], warnings: [expect.stringContaining('never closed')] });
  });

  it('an unknown model code is read as the model that was asked for', async () => {
    const { emulator, data } = sampleDevice('cochran', 'slow', {}, { vendorData: [fromAscii('(C)'.padEnd(67, '9'))] });
    expect(await downloadFrom(tm, emulator)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
  });

  it("the TM's minutes are at offset 47", () => {
    const data = put(sampleDevice('cochran', 'slow').dives[0], { 47: le16(48), 57: le16(7) });
    expect(parse({ family: 'cochran', model: tm.number, data }).duration).toBe(48 * 60);
  });

  it('one impossible depth does not cost the dive', () => {
    const data = put(sampleDevice('cochran', 'slow', { samples: 5 }).dives[0], { 49: le16(0x7000) });
    expect(parse({ family: 'cochran', model: tm.number, data }).samples.length).toBeGreaterThanOrEqual(5);
  });

  it('a no-stop time of FFFF is none, and an unknown event is named', () => {
    const header = put(sampleDevice('cochran', 'emc-14').dives[0].slice(0, 512), { 304: [...le16(1), ...le16(36)] });
    const data = bytes(
      header,
      0x97,
      range(24).flatMap(() => [1, 100, 0xff]),
    );
    const { samples, warnings } = parse({ family: 'cochran', model: emc.number, data });
    expect([samples.length, samples.filter(({ deco }) => deco), warnings]).toEqual([
      24,
      [],
      ['The event 0x97 is not known'],
    ]);
  });
});

it('refuses a dump of the wrong size, or without its configuration', () => {
  expect(() => emulate(tm, { memory: new Uint8Array(10) })).toThrow(/has 32768 bytes/);
  expect(() => emulate(tm, { memory: new Uint8Array(32_768) })).toThrow(/without its configuration/);
});

describeRealData('real Cochran dumps', () => {
  // Each digest is of the digests of the records that the reference gets from that dump.
  it.each([
    ['tm-k010918', 0, 10_918, 21, '4e27235365f79c97'],
    ['cmdr1-k019902', 1, 19_902, 24, 'd8f13f7a1e54cdb3'],
    ['cmdr2-k026531', 2, 26_531, 60, '3f7d6f9db730bbbf'],
    ['cmdr2-k026727', 2, 26_727, 482, '551ef0262cb5ca56'],
    ['emc14-k102020', 3, 102_020, 21, '382eb3129972cae7'],
  ])('%s gives the records of the reference', async (name, number, serial, count, expected) => {
    const pathOf = (extension: string) => realPath(`corpus/dumps/cochran/${name}-dump.${extension}`);
    const vendorData = ['id0', 'config0', 'config1']
      .map(pathOf)
      .filter(existsSync)
      .map((path) => toHex(readFileSync(path)));
    const { dives, error } = await outcomeOf(divesInDump(models[number], readFileSync(pathOf('bin')), { vendorData }));
    const found = digest(dives.map(({ record }) => digest(record.data)).join());
    expect([error, dives[0].record.serial, dives.length, found]).toEqual([undefined, serial, count, expected]);
  });
});

it('lists the starts of its dives', async () => {
  const { emulator } = sampleDevice('cochran', 'commander-ii');
  const { dives: parsed } = await downloadFrom(commander, emulator);
  const listed = await listDives(commander, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});

describeRealData('real Cochran dives', () => {
  it.each([
    [1, [5, 7, 13, 18, 21, 22, 24]],
    [3, [8, 11, 17, 18]],
  ])('of the model %i are numbered from 1', (number, expected) => {
    const entries = corpusDives().filter(({ family, model }) => family === 'cochran' && model === number);
    const dives = entries.map(({ file, family, model }) =>
      parse({ family, model, data: new Uint8Array(readFileSync(realPath(`corpus/${file}`))) }),
    );
    expect(dives.map((dive) => dive.number)).toEqual(expected);
  });
});

it("a Commander II's dive has the number that follows the count in its entry", () => {
  const [data] = sampleDevice('cochran', 'commander-ii', { model: commander, count: 1 }).dives;
  expect(parse({ family: 'cochran', model: commander.number, data: put(data, { 70: le16(525) }) }).number).toBe(526);
});

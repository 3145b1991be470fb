import { afterEach, describe, expect, it, vi } from 'vitest';
import { dump, findModel, identify, listDives, parse, shownIn } from '../../../../src/index.js';
import { designOf } from '../../../../src/protocols/seac/screen/models.js';
import { describeHardware, memoryOf, packet } from '../../../../src/protocols/seac/screen/protocol.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { be32, le16, le32, put, range, type Values } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { againstLink } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { edited, seacDive } from './builder.js';

const [model, tablet] = ['Seac Screen', 'Seac Tablet'].map(findModel);
const ANSWER = { software: 1, secondAddress: 5 };

const diveNumbered = (number: number) =>
  seacDive(new Dice(`dive ${number}`), { number, start: new Date('2021-08-15'), zone: 15, mode: 1, samples: 6 });
const [third, second, first] = [3, 2, 1].map(diveNumbered);
const parsed = (data: Uint8Array) => parse({ family: 'screen', model: 2, data });
const parsedWith = (block: number, values: Values) => parsed(edited(first, block, values));
const spoilt = (dive: Uint8Array, block: number) => put(dive.slice(), { [64 * block + 62]: [0, 0] });
const holding = (...dives: Uint8Array[]) => emulate(model, { dives, paddingBlocks: 2 });

it(
  'emits its events at the times of the trace',
  eventsAre('Seac Screen', 'padded-reads', 'p 147ms (iv) 545ms 1 179ms 2 179ms (f3)', '1057ms |'),
);

describe('time zones', () => {
  afterEach(() => vi.unstubAllEnvs());
  // 16:32 UTC, which the reporter's device showed as 12:32.
  const inZone = (zone: number) => parsedWith(0, { 0x0a: [zone, 16, 32, 27, 15, 8, 21] });

  it.each(['UTC', 'Asia/Tokyo'])("a start is the diver's time with its offset, on a host in %s", (timeZone) => {
    vi.stubEnv('TZ', timeZone);
    expect(shownIn(inZone(10).start!, timeZone)).toEqual({ wallTime: '2021-08-15T12:32:27', utcOffset: -4 * 3600 });
  });

  it('an unknown zone is not UTC', () => {
    expect(inZone(15).start).toEqual({ wallTime: '2021-08-15T16:32:27', utcOffset: 0 });
    expect(inZone(42).start).toEqual({ instant: '2021-08-15T16:32:27Z' });
    expect(inZone(42).warnings).toEqual(['The time zone 42 is not known']);
  });
});

it.each([
  ...['Tablet', 'Tablet000123', 'TABLET 000123', 'Tablet-000123', 'Tablet_1'].map((name) => [name, 'Seac Tablet']),
  ['Tablet de Ana', undefined],
])('the name "%s" stands for %s', (name, found) =>
  expect(identify({ kind: 'ble', name }).candidates[0]?.name).toBe(found),
);

describe('the download', () => {
  it('lists the starts of its dives', async () => {
    const listed = await listDives(model, bench(holding(third, second, first)).transport);
    expect(listed.map(({ start }) => start)).toEqual(
      [third, second, first].map((dive) => parsed(dive).start ?? 'a start'),
    );
  });

  it('asks twice for a dive that the device refuses, and is otherwise complete', async () => {
    const ends: unknown[] = [];
    const onCheckpoint = (key, isComplete) => ends.push([key, isComplete]);
    const { data, error, warnings, lines } = await downloadFrom(model, holding(third, first), { onCheckpoint });
    expect([data, error, ends]).toEqual([[third, first].map(toHex), undefined, [[undefined, true]]]);
    expect(warnings.at(-1).message).toContain('will not give dive 2');
    expect(writesIn(lines).filter((write) => write === toHex(packet(0x1841, be32(2))))).toHaveLength(2);
  });

  it('takes a dive at the address of a later one for overwritten', async () => {
    const fault = faultsAt({ [ANSWER.secondAddress]: () => [{ data: packet(0x1841, [...be32(0x10000 + 640), 9]) }] });
    expect(await downloadFrom(model, holding(second, first), {}, { fault })).toMatchObject({
      data: [toHex(second)],
      error: undefined,
      warnings: [{ message: expect.stringContaining('overwritten') }],
    });
  });

  it('goes on without the software description', async () => {
    const fault = (data: Uint8Array) => [{ data: data[4] === 0x34 ? packet(0x1834, [2, 0x30]) : data }];
    const { data, error, warnings } = await downloadFrom(model, holding(first), {}, { fault });
    expect([data, error, warnings.at(-1).code]).toEqual([[toHex(first)], undefined, 'odd-device']);
  });

  it('passes over a long run of noise ahead of each answer', async () => {
    const fault = (data: Uint8Array) => [{ data: bytes(new Uint8Array(200), data) }];
    expect(await downloadFrom(model, holding(first), {}, { fault })).toMatchObject({
      data: [toHex(first)],
      error: undefined,
    });
  });

  it('takes a fingerprint beyond the newest dive for that of an erased log', async () => {
    const { data } = await downloadFrom(model, holding(second, first), { fingerprint: toHex(le32(90)) });
    expect(data).toEqual([second, first].map(toHex));
  });

  it('leaves out a newest dive with a damaged header, and fetches it once there is a later one', async () => {
    const damaged = spoilt(second, 1);
    const before = await downloadFrom(model, holding(damaged, first));
    expect([before.data, before.error, before.warnings[0].code]).toEqual([[toHex(first)], undefined, 'skipped']);
    const after = await downloadFrom(model, holding(third, damaged, first), { held: before.keys });
    expect(after.data).toEqual([toHex(third), toHex(damaged) + 'FF'.repeat(128)]);
    expect(after.dives[1].dive!.samples).toHaveLength(6);
    expect(after.dives[1].dive!.maxDepth).toBeUndefined();
    expect(after.dives[1].dive!.warnings).toEqual(['The summary of the dive is damaged, and is left out']);
  });

  it("reads a newest header that wraps round the ring's end", async () => {
    const { data, warnings } = await downloadFrom(model, emulate(model, { dives: [first], ringOffset: 0.99999 }));
    expect([data, warnings]).toEqual([[toHex(first)], []]);
  });

  it('delivers the others around a dive whose address is outside the log', async () => {
    const fault = faultsAt({ [ANSWER.secondAddress]: () => [{ data: packet(0x1841, [...be32(0xffffffff), 9]) }] });
    const { data, error } = await downloadFrom(model, holding(third, second, first), {}, { fault });
    expect([data, error?.message]).toEqual([[third, first].map(toHex), expect.stringContaining('outside the log')]);
  });

  it('delivers what there is of a dive that states more samples than it has', async () => {
    const { dives, error } = await downloadFrom(
      model,
      emulate(model, { dives: [second, edited(first, 1, { 4: le32(7) })] }),
    );
    expect([error, dives[1].dive!.warnings]).toEqual([undefined, ['The dive is cut short, at 512 of its 576 bytes']]);
  });

  it('says why the device refuses', async () => {
    const fault = (data: Uint8Array) => [{ data: data[4] === 0x40 ? packet(0x1840, [5, 0x30]) : data }];
    const { error } = await downloadFrom(model, holding(first), {}, { fault });
    expect(error?.message).toContain('its battery is low');
  });

  it('goes on after a longer description', async () => {
    const longer = (answer: Uint8Array) => [{ data: packet(0x1834, bytes(answer.subarray(5, -3), 1, 2, 9)) }];
    const fault = faultsAt({ [ANSWER.software]: longer });
    const { data, warnings } = await downloadFrom(model, holding(first), {}, { fault });
    expect([data, warnings.map(({ code }) => code)]).toEqual([[toHex(first)], ['unknown-device']]);
  });

  it('waits for the slowest answer that has been seen over BLE', async () => {
    const { emulator, data } = sampleDevice('screen', 'tablet-over-ble');
    const fault = faultsAt({ 0: mishaps.late(5600) });
    expect(await downloadFrom(tablet, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
  });

  it('finds the same dives in an emulator that is given a dump', async () => {
    const emulator = emulate(tablet, { dives: [third, second, first], ringOffset: 0.9995 });
    const [memory] = (await outcomeOf(dump(tablet, bench(emulator, { chunkSize: 4096 }).transport))).ofType('memory');
    const { data } = await downloadFrom(tablet, emulate(tablet, { memory: memory.data }));
    expect([memory.address, data]).toEqual([0xa0000, [third, second, first].map(toHex)]);
  });
});

describe('the parser', () => {
  it.each([
    ['is damaged', spoilt(first, 4)],
    ['is damaged', edited(first, 4, { 0: le32(2) })],
    ['goes back in time', edited(first, 4, { 4: le32(1) })],
  ])('keeps the samples around one that %s', (trouble, data) => {
    const { samples, warnings } = parsed(data);
    expect(samples.map(({ time }) => time)).toEqual([0, 5, 15, 20, 25]);
    expect(warnings).toEqual([`The sample at offset 256 ${trouble}, and is left out`]);
  });

  it('reads a temperature below zero as such', () => {
    expect(parsedWith(2, { 0x0a: le16(0x10000 - 150) }).samples[0].temperature).toBe(-1.5);
    expect(parsedWith(1, { 0x2a: le16(0x10000 - 150) }).minTemperature).toBe(-1.5);
  });

  it('takes a third gas, and no gas without oxygen', () => {
    expect(parsedWith(7, { 0x0c: 100 }).gases[2].oxygen).toBe(1);
    expect(parsedWith(7, { 0x0c: 0 }).gases).toHaveLength(2);
  });

  it('gives the number of the dive', () => {
    expect(parsed(third).number).toBe(3);
  });

  it('warns of an unknown mode', () => {
    const { mode, warnings } = parsedWith(0, { 0x26: 4 });
    expect([mode, warnings]).toEqual([undefined, ['The dive mode 4 is not known']]);
  });
});

// These logs leave their bytes out, so an emulator supplies them, at the logged sizes and times.
describeRealData('real Tablet traces', () => {
  const emulator = emulate(tablet, { transport: 'ble', memory: new Dice('log').bytes(2048) });
  const readsIn = (log: string) =>
    [...log.matchAll(/\[([\d.]+)\] INFO: Read: size=([1-9]\d*), data=(\w*)/g)].map(([, delay, size, start]) => ({
      delay: 1000 * Number(delay),
      size: Number(size),
      start,
    }));

  it('a page comes in 17 packets, the first after 2.2 s', async () => {
    const reads = readsIn(realText('traces/screen/ble-slow-first-packet.log'));
    const fault = (data: Uint8Array, index: number) => [{ data, delay: reads[index].delay }];
    const { transport, answers } = bench(emulator, { fault });
    const outcome = await againstLink(tablet, transport, (wire) => memoryOf(wire, designOf(16)).read(0xa0000, 2048));
    expect(answers.map(({ length }) => length)).toEqual(reads.map(({ size }) => size));
    expect(outcome).toEqual({ values: [new Dice('log').bytes(2048)], warnings: [], error: undefined });
  });

  it('a stale packet that no purge removes spoils one retry, and the next works', async () => {
    const log = realText('traces/screen/ble-timeout-stale-packet.log');
    const reads = readsIn(log);
    // Which of the logged reads each of the emulator's nine packets is. The fourth is sent twice.
    const logged = [[], [], [], [0, 1], [2], [], [3], [4], [5]];
    const fault = (data: Uint8Array, index: number) =>
      logged[index].map((read) => ({ data, delay: reads[read].delay }));
    const { transport, lines } = bench(emulator, { fault });
    const { values, warnings, error } = await againstLink(tablet, transport, describeHardware);
    expect(writesIn(lines)).toEqual(writesIn(log.split('\n')));
    expect(readsIn(lines.join('\n').replace(/INFO/g, '[0] INFO')).map(({ start }) => start)).toEqual(
      range(6).map((read) => expect.stringMatching(`^${reads[read].start}`)),
    );
    expect(warnings.filter(({ code }) => code === 'retry')).toHaveLength(2);
    expect([values[0].length, values[0][4], error]).toEqual([256, 16, undefined]);
  });
});

it('a new dive is fetched although an erased one had its number and address', async () => {
  const { keys } = await downloadFrom(model, holding(second, first));
  const again = seacDive(new Dice('again'), {
    number: 1,
    start: new Date('2023-01-01'),
    zone: 15,
    mode: 1,
    samples: 6,
  });
  expect((await downloadFrom(model, holding(second, again), { held: keys })).data).toEqual([toHex(again)]);
});

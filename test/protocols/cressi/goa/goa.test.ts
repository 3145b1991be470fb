import { concat } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { findFamily, findModel, listDives, parse, timesync } from '../../../../src/index.js';
import { openLine } from '../../../../src/protocols/cressi/goa/protocol.js';
import { frame, serial } from '../../../../src/protocols/cressi/goa/serial.js';
import { DEVICE, formatOf } from '../../../../src/protocols/cressi/goa/version.js';
import { readFields, u16le } from '../../../../src/streams/bytes/fields.js';
import { bytes, slices, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, range } from '../../../support/building.js';
import { againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { word, type GoaPlan } from './builder.js';

const [model, donatello] = ['Cressi Goa', 'Donatello'].map(findModel);
const namesFor = (name: string) =>
  findFamily('goa').models.flatMap(({ advertises, product }) => (advertises!.test(name) ? [product] : []));

const recordWith = (traits: Partial<GoaPlan>) => sampleDevice('goa', 'long-entries', { count: 1, traits }).dives[0];
const parsed = (data: Uint8Array) => parse({ family: 'goa', model: 2, data });
const parsedWith = (traits: Partial<GoaPlan>) => parsed(recordWith(traits));

it(
  'emits its events at the times of the trace',
  eventsAre('Donatello', 'short-entries', 'p 202ms (vi) 292ms 1 147ms 2 147ms (f3)', '897ms |'),
);

it.each([
  ['2_1a2B', ['Goa']],
  ['GOA_00ff', ['Goa']],
  ['CARESIO_12', ['Cartesio']],
  ['1_77', ['Cartesio']],
  ['A_77', ['Nepto']],
  ['10_77', ['Nepto']],
  ['2_speaker', []],
  ['12_77', []],
])('takes the name %s for %j', (name, products) => expect(namesFor(name)).toEqual(products));

it('has emulators that advertise their own model', () => {
  for (const each of findFamily('goa').models)
    expect(namesFor(emulate(each, { transport: 'ble' }).advertisedName!)).toEqual([each.product]);
});

it('a version of any length is read by its length and checksum', async () => {
  const { emulator, dives } = sampleDevice('goa', 'short-entries');
  const longer = (answer: Uint8Array) => [{ data: frame(0x21, bytes(answer.subarray(5, -3), 1, 2, 3, 4)) }];
  const usual = await downloadFrom(donatello, emulator);
  const outcome = await downloadFrom(donatello, emulator, {}, { fault: faultsAt({ 0: longer }) });
  expect([usual.ofType('vendor')[0].data.length, usual.data]).toEqual([11, dives.map(toHex)]);
  expect(outcome.dives.map(({ dive }) => dive)).toEqual(usual.dives.map(({ dive }) => dive));
  expect(outcome.warnings).toMatchObject([{ code: 'unknown-device', message: expect.stringContaining('15 bytes') }]);
});

it('goes on with a firmware that is not known', async () => {
  const { emulator, data } = sampleDevice('goa', 'long-entries', {
    traits: { firmware: 185, mode: 1, words: [word(0, 60)], header: { 20: le16(5), 73: le16(60) } },
  });
  const outcome = await downloadFrom(model, emulator);
  const message = 'The firmware 185 is not known, and its data is read as format 2';
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'unknown-device', message }] });
  expect(outcome.dives[0].dive!.warnings).toEqual([message]);
});

it('reads a newer data format as the newest known one', () => {
  const data = recordWith({ format: 5, isStated: true });
  const newer = data.slice();
  newer.set(le16(6), 11);
  expect(parsed(newer)).toEqual({ ...parsed(data), warnings: ['The data format 6 is not known, and is read as 5'] });
});

it.each([
  ['long-entries', false, 0, 1050],
  ['over-ble', true, 12, 600],
])('%s, verify %s: no doubled part of a dive makes up for a lost one', async (name, verify, shift, samples) => {
  const { emulator, data } = sampleDevice('goa', name, { count: 1, samples });
  const { answers } = await downloadFrom(model, emulator);
  const parts = range(answers.length).filter((place) => place >= 4 && answers[place].length > 20);
  expect(parts.length).toBeGreaterThan(3);
  for (const doubled of parts) {
    // On the cable, a copy directly followed by a loss is just what two equal blocks look like.
    for (const lost of parts.filter((place) => place !== doubled && (name === 'over-ble' || place !== doubled + 1))) {
      if (answers[doubled].every((value) => value === 0)) continue;
      // `verify` puts further readings of the logbook ahead of the dive.
      const fault = faultsAt({ [shift + doubled]: mishaps.doubled(), [shift + lost]: mishaps.lost() });
      expect((await downloadFrom(model, emulator, { verify }, { fault })).data, `${doubled} and ${lost}`).toEqual(data);
    }
  }
});

it.each([
  ['a steady depth', [word(0, 50)]],
  ['a pattern that repeats', [word(0, 50), word(3, 200)]],
])('delivers the equal packets of %s over BLE', async (_, pattern) => {
  const words = range(600).flatMap(() => pattern);
  const { emulator, data } = sampleDevice('goa', 'over-ble', { count: 1, traits: { words } });
  const outcome = await downloadFrom(model, emulator);
  expect([outcome.data, outcome.warnings, writesIn(outcome.lines).length]).toEqual([data, [], 2]);
});

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('goa', 'long-entries');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});

describe('the end of a transfer over BLE', () => {
  const { emulator, data } = sampleDevice('goa', 'over-ble');
  /** The device, with all the packets of each transfer but the last changed together. */
  const sending = (change: (blocks: Uint8Array, end: Uint8Array) => Uint8Array[]) => {
    let gathered = bytes();
    const fault = (packet: Uint8Array) => {
      if (packet.length !== 16) return ((gathered = bytes(gathered, packet)), []);
      const parts = change(gathered, packet);
      gathered = bytes();
      return parts.flatMap((part) => [...slices(part, 244)].map((data) => ({ data })));
    };
    return downloadFrom(model, emulator, {}, { fault });
  };
  const withPadding = (size: number, blocks: Uint8Array) => blocks.subarray(0, 2 + u16le(blocks, 0) + size);

  it.each<[string, Parameters<typeof sending>[0], number]>([
    ['lack its mark', (blocks) => [blocks], 4],
    ['lack its padding', (blocks, end) => [withPadding(0, blocks), end], 5],
    ['lack some of its padding', (blocks, end) => [withPadding(6, blocks), end], 5],
    ['lack both', (blocks) => [withPadding(0, blocks)], 5],
  ])('may %s, with a warning', async (_, change, commands) => {
    const outcome = await sending(change);
    expect([outcome.data, outcome.error, writesIn(outcome.lines).length]).toEqual([data, undefined, commands]);
    expect(new Set(outcome.warnings.map(({ code }) => code))).toEqual(new Set(['odd-device']));
  });

  it('may have a mark without its zeros', async () => {
    expect(await sending((blocks, end) => [blocks, end.subarray(0, 10)])).toMatchObject({ data, warnings: [] });
  });

  it('does not let padding stand in for a packet that is lost each time', async () => {
    const outcome = await sending((blocks, end) => [
      blocks.length > 512 ? bytes(blocks.subarray(0, 488), blocks.subarray(512)) : blocks,
      end,
    ]);
    expect([outcome.data, outcome.error?.code]).toEqual([[], 'protocol']);
  });
});

it('reads a logbook again over BLE if a changed number would end it early', async () => {
  const { emulator, data } = sampleDevice('goa', 'over-ble');
  const numberOfDive255 = 2 + 3 * 23;
  const fault = faultsAt({
    0: (packet) => [{ data: packet.map((value, at) => (at === numberOfDive255 ? 0 : value)) }],
  });
  const outcome = await downloadFrom(model, emulator, { onCheckpoint() {} }, { fault });
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'retry' }] });
});

it('delivers the others around a dive that is not the listed one', async () => {
  const { dives, data } = sampleDevice('goa', 'long-entries');
  dives[1][2 + 9 + 23 + 12] ^= 1;
  const outcome = await downloadFrom(model, emulate(model, { dives }));
  expect(outcome.data).toEqual([data[0], data[2]]);
  expect(outcome.error?.message).toContain('dive 255 failed: its number or date is not the one in the list');
});

it('names the characteristic that it cannot read', async () => {
  const { error } = await downloadFrom(model, { ...emulate(model, { transport: 'ble' }), characteristics: {} });
  expect(error?.message).toBe('The characteristic 6e400003-b5a3-f393-e0a9-e50e24dc10b8 has 0 bytes instead of 5');
});

it('refuses to set the clock over BLE, and sends nothing', async () => {
  const { transport, lines } = bench(emulate(model, { transport: 'ble' }));
  expect([(await outcomeOf(timesync(model, transport))).error?.code, writesIn(lines)]).toEqual(['unsupported', []]);
});

describe('the parser', () => {
  const words = [10, 20, 30, 40, 50, 60].map((tenths) => word(0, tenths));

  it('finds the count and the rate of a format 4 scuba dive where the other modes have them', () => {
    const { samples, warnings } = parsedWith({
      format: 4,
      firmware: 209,
      words,
      header: { 10: [3, ...le16(12)], 66: le16(60) },
    });
    expect([samples.map(({ time }) => time), warnings]).toEqual([[2, 4, 6, 8, 10, 12], undefined]);
  });

  it('keeps the gas that follows an unused slot', () => {
    const header = { 27: 21, 29: 0, 88: 50 };
    const { gases, samples } = parsedWith({ format: 3, firmware: 105, header, words: [word(0, 9), word(0, 0x1009)] });
    expect(samples.map(({ gas }) => gases[gas!].oxygen)).toEqual([0.21, 0.5]);
  });

  it('reads temperatures below zero as such', () => {
    const { minTemperature, samples } = parsedWith({ header: { 77: le16(0xfff1) }, words: [word(3, -15), word(0, 9)] });
    expect([minTemperature, samples[0].temperature]).toEqual([-1.5, -1.5]);
  });

  it('keeps the samples of a profile that breaks off', () => {
    const { samples, warnings } = parsed(recordWith({ words, header: { 20: le16(30), 73: le16(60) } }).subarray(0, -3));
    expect([samples.length, warnings]).toEqual([4, ['The profile breaks off after 4 of its 6 values']]);
  });

  it('gives no samples at a rate that it does not know', () => {
    const { samples, warnings } = parsedWith({ format: 4, firmware: 209, mode: 3, header: { 10: 9 } });
    expect([samples, warnings![0]]).toEqual([[], 'The sample rate 9 is not known']);
  });

  it('refuses an unknown mode and a changed header', () => {
    expect(() => parsedWith({ mode: 4 })).toThrow('The dive mode 4 is not known');
    expect(() => parsed(recordWith({}).map((value, at) => (at === 60 ? ~value : value)))).toThrow('checksum');
  });
});

describeRealData('real Donatello traces', () => {
  const log = (name: string) => realText(`traces/goa/${name}.log`);

  it('firmware 305 gives its version', async () => {
    const { values, warnings, error } = await againstLog(donatello, log('donatello-version'), (wire) =>
      serial.readVersion(wire),
    );
    expect([warnings, error]).toEqual([[], undefined]);
    expect([readFields(DEVICE, values[0]), formatOf(values[0])]).toEqual([
      { model: 4, firmware: 305, serial: 44_314 },
      5,
    ]);
  });

  it('firmware 300 announces 11 bytes, and they are waited for', async () => {
    // The log ends at the length, so the rest of the answer is that of firmware 305.
    const rest = log('donatello-version').split('\n')[2];
    const { values, warnings, error } = await againstLog(
      donatello,
      `${log('donatello-fw300-longer-version').trimEnd()}\n${rest}\n`,
      (wire) => concat(openLine(wire), serial.readVersion(wire)),
    );
    expect([values.map(({ length }) => length), warnings, error]).toEqual([[11], [], undefined]);
  });
});

it('knows a Raffaello by its name', () => expect(namesFor('6_11cd')).toEqual(['Raffaello']));

it("gives a dive its logbook's number", () => expect(parsedWith({ number: 317 }).number).toBe(317));

import { describe, expect, it } from 'vitest';
import { findModel, listDives, parse, timesync } from '../../../../src/index.js';
import { excursion } from '../../../../src/protocols/deep-six/excursion/index.js';
import { packetOf } from '../../../../src/protocols/deep-six/excursion/protocol.js';
import { bytes, fromHex, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, le32, put } from '../../../support/building.js';
import { NEW_TIME } from '../../../support/kit.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { recordOf } from './builder.js';

const model = findModel('Deep Six Excursion');
const [HEADER, PROFILE, PREVIOUS] = [0x02, 0x03, 0x08];

/** Replaces the data of the answers to one of the commands on dives. */
const rewriting = (code: number, change: (data: Uint8Array) => Uint8Array) => ({
  fault: (answer: Uint8Array) => [
    {
      data:
        answer[0] === 0xc1 && answer[1] === code ? packetOf([0xc1, code, 1], change(answer.subarray(4, -1))) : answer,
    },
  ],
});

/** In the second format, with a sample every 10 s under 1 bar of air, for 20 s and down to 3 bar. */
function parsedWith(profile: string, changes = {}, options = {}) {
  const [dive] = sampleDevice('excursion', 'linked-index', { count: 1 }).dives;
  const header = put(dive.slice(0, 129), { 5: 10, 19: le32(20), 29: le16(3000), 45: le16(1000), ...changes });
  return parse(
    { family: 'excursion', model: 0, data: recordOf(header, fromHex(profile.replaceAll(' ', ''))) },
    options,
  );
}

it(
  'emits its events at the times of the trace',
  eventsAre('Deep Six Excursion', 'linked-index', 'p 308ms i 54ms 1 52ms 2 71ms (f3)', '489ms |'),
);

it('tells the brands apart by name', () => {
  const found = ['EXCURSION', 'crest-cr4', 'CENTAURI', 'ALPHA', 'ALPHA 7'].map((name) =>
    excursion.models.filter(({ advertises }) => advertises!.test(name)).map(({ product }) => product),
  );
  expect(found).toEqual([['Excursion'], ['CR-4'], ['Centauri'], ['Alpha'], []]);
});

describe('downloading', () => {
  const { emulator, dives, data } = sampleDevice('excursion', 'linked-index');

  it('goes on past a header of the wrong size, and then fails', async () => {
    const cut = (header: Uint8Array) => (data[1].startsWith(toHex(header)) ? header.subarray(0, 128) : header);
    const outcome = await downloadFrom(model, emulator, {}, rewriting(HEADER, cut));
    expect([outcome.data, outcome.error?.code]).toEqual([[data[0], data[2]], 'data-format']);
  });

  it('reads dives of the first format from firmware that writes the second', async () => {
    const mixed = [dives[0], ...sampleDevice('excursion', 'numbered', { count: 2 }).dives];
    expect((await downloadFrom(model, emulate(model, { dives: mixed }))).data).toEqual(mixed.map(toHex));
  });

  it('warns of bytes behind a header, and leaves them out', async () => {
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      rewriting(HEADER, (header) => bytes(header, 1, 2)),
    );
    expect([outcome.data, outcome.warnings[0].code]).toEqual([data, 'unknown-device']);
  });

  it('takes notifications that are padded', async () => {
    const fault = (answer: Uint8Array) => [{ data: bytes(answer, 0, 0) }];
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
  });

  it('gives up on a profile that comes in empty pieces', async () => {
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      rewriting(PROFILE, () => bytes()),
    );
    expect([outcome.data, outcome.error?.message]).toEqual([[], expect.stringContaining('3 gaps')]);
  });

  it('does not follow an index in a circle', async () => {
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      rewriting(PREVIOUS, () => bytes(3, 0, 0, 0)),
    );
    expect(outcome).toMatchObject({
      data: [data[0]],
      error: undefined,
      warnings: [{ message: expect.stringContaining('leads back') }],
    });
  });

  it('takes numbers without the zeros at their top', async () => {
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      rewriting(PREVIOUS, (index) => index.subarray(0, 1)),
    );
    expect(outcome).toMatchObject({ data, warnings: [] });
  });

  it('gives all four bytes of an index back to the device', async () => {
    const { lines } = await downloadFrom(
      model,
      emulator,
      {},
      rewriting(PREVIOUS, (index) => put(index.slice(), { 3: 0x80 })),
    );
    expect(writesIn(lines).map((packet) => packet.slice(0, -2))).toContain('C008010402000080');
  });

  it('takes a header of the size that its firmware sends, whatever format it claims', async () => {
    const numbered = sampleDevice('excursion', 'numbered');
    const outcome = await downloadFrom(
      model,
      numbered.emulator,
      {},
      rewriting(HEADER, (header) => put(header.slice(), { 3: 1 })),
    );
    expect(outcome.data).toEqual(numbered.dives.map((dive) => toHex(put(dive.slice(), { 3: 1 }))));
  });

  it('goes on without the hardware version', async () => {
    const fault = (answer: Uint8Array) => (answer[0] === 0xa1 && answer[1] === 0x01 ? [] : [{ data: answer }]);
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.error, outcome.warnings.at(-1).code]).toEqual([data, undefined, 'odd-device']);
  });

  it('waits once behind a run of equal pieces, and not behind each', async () => {
    const timeOf = async (profile: Uint8Array) => {
      const device = emulate(model, { dives: [recordOf(dives[0].subarray(0, 129), profile)] });
      const { lines } = await downloadFrom(model, device, {}, { latency: 100 });
      return Number(/[\d.]+/.exec(lines.at(-1)!)![0]);
    };
    const level = new Uint8Array(8000);
    expect(await timeOf(level)).toBeLessThan(1.1 * (await timeOf(level.map((_, place) => place % 251))));
  });
});

it('sets the date again when the time must be repeated', async () => {
  const { transport, lines } = bench(emulate(model), { fault: faultsAt({ 1: mishaps.lost() }) });
  expect((await outcomeOf(timesync(model, transport, NEW_TIME))).error).toBeUndefined();
  expect(writesIn(lines).map((packet) => packet.slice(0, 4))).toEqual(['B001', 'B003', 'B001', 'B003', 'B027']);
});

it.each(['linked-index', 'numbered'])('lists each dive with the start that it parses to: %s', async (variant) => {
  const device = sampleDevice('excursion', variant);
  const listed = await listDives(device.model, bench(device.emulator).transport);
  const { dives: fetched } = await downloadFrom(device.model, device.emulator);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(fetched.map(({ dive }) => dive!.start));
});

describe('parsing', () => {
  it('reads temperatures below zero as such', () => {
    const dive = parsedWith('01000201 00 B80B00F1FF', { 31: [0xf1, 0xff], 43: [0xce, 0xff] });
    expect([dive.samples[0].temperature, dive.minTemperature, dive.surfaceTemperature]).toEqual([-1.5, -1.5, -5]);
  });

  it('works out depths from the density and surface pressure that it is given', () => {
    const { samples } = parsedWith('00 00 B80B00', {}, { density: 1000, surfacePressure: 0.8 });
    expect(samples[0].depth).toBeCloseTo(22.434, 3);
  });

  it('gives the CNS alarm, and one that it does not know', () => {
    const { samples, warnings } = parsedWith('00 010801 B80B03000160');
    expect(samples[0].events).toEqual([{ type: 'oxygen-limit' }, { type: 'unknown' }]);
    expect(warnings).toEqual(['The alarm 6 is not known']);
  });

  it.each([
    ['a time that runs backwards', '00 010A06 B80B00 B80B08 0004 0000 05000000', 'sets the time back'],
    ['a channel of another size', '01000301 00 B80B00010203 B80B00010203', 'type 0 and size 3'],
    ['events that do not fit', '00 010703 B80B03800001 B80B00', 'do not have the size'],
    ['a last sample that is cut', '01000201 00 B80B006400 B80B0064', 'breaks off'],
  ])('keeps the samples of a dive with %s, and warns', (_, profile, warning) => {
    const samples = [{ time: 10 }, { time: 20 }];
    expect(parsedWith(profile)).toMatchObject({ samples, warnings: [expect.stringContaining(warning)] });
  });

  it('gives the firmware, and in the first format the number', () => {
    const [dive] = sampleDevice('excursion', 'numbered', { count: 1 }).dives;
    const data = put(dive.slice(), { 0: le16(300), 48: fromHex('4430312D3542') });
    expect(parse({ family: 'excursion', model: 0, data })).toMatchObject({ number: 300, firmware: 'D01-5B' });
    expect(parsedWith('', { 35: fromHex('4430312D3641') }).firmware).toBe('D01-6A');
  });

  it('keeps the header of a dive that is cut inside its tables', () => {
    const [dive] = sampleDevice('excursion', 'linked-index', { count: 1 }).dives;
    const [whole, cut] = [dive, dive.subarray(0, 132)].map((data) => parse({ family: 'excursion', model: 0, data }));
    expect(cut).toMatchObject({ start: whole.start, maxDepth: whole.maxDepth, samples: [] });
    expect(cut.warnings![0]).toContain('but it has 132');
  });

  it('reads the first format up to a record of unknown type', () => {
    const [dive] = sampleDevice('excursion', 'numbered', { count: 1 }).dives;
    const data = recordOf(
      put(dive.slice(0, 156), { 20: le32(20), 28: le16(3000) }),
      fromHex('0200B80BF1FF' + '0900B80B0000'),
    );
    expect(parse({ family: 'excursion', model: 0, data })).toMatchObject({
      samples: [{ temperature: -1.5 }],
      warnings: [expect.stringContaining('type 9')],
    });
  });
});

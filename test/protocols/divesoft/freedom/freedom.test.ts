import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findModel, listDives, parse } from '../../../../src/index.js';
import { encode, FROM } from '../../../../src/protocols/divesoft/freedom/messages.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, le32, put, range } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath } from '../../../support/real-data.js';
import { bench, downloadFrom, writesIn } from '../../../support/running.js';
import { header, plainNote } from './builder.js';

const model = findModel('Divesoft Freedom');
const PLAN = { version: 2, number: 1, start: new Date('2024-05-01'), mode: 1 } as const;

/** Its header states no duration or depth for the notes to contradict. */
const diveOf = (notes: Uint8Array[], more = {}) =>
  bytes(header(new Dice('header'), PLAN, notes.length, { 12: le32(0), 28: le16(0), ...more }), ...notes);
const parsed = (data: Uint8Array) => parse({ family: 'freedom', model: 19, data });
const parsedWith = (...notes: Uint8Array[]) => parsed(diveOf(notes));
const depthAt = (time: number, metres: number) => plainNote(0, time, 1, { 4: le16(100 * metres) });
const switchAt = (time: number, oxygen: number) => plainNote(1, time, 0, { 4: 5, 6: oxygen });
const answerOf = (sequence: number, type: number, body: Uint8Array) => () => [
  { data: encode({ sequence, type, body }, FROM.device) },
];

it(
  'emits its events at the times of the trace',
  eventsAre('Divesoft Freedom', 'long-headers', 'p 9ms i 90ms 1 68ms 2 65ms (f3)', '236ms |'),
);

describe('the download', () => {
  it('delivers the others around a dive that is refused', async () => {
    const { emulator, data } = sampleDevice('freedom', 'long-headers', {}, { refused: [1] });
    const outcome = await downloadFrom(model, emulator);
    expect(outcome).toMatchObject({ data: [data[0], data[2]], error: undefined, warnings: [{ code: 'skipped' }] });
    expect(writesIn(outcome.lines), 'a second try and a probe more than without').toHaveLength(8);
  });

  it('notices a gap of 16 frames, which their count cannot show', async () => {
    const { emulator, data } = sampleDevice('freedom', 'over-16-frames');
    let flags = 0;
    // Each frame has two flags, and three frames come before the dive.
    const isInGap = (value: number) => {
      const frame = Math.floor((value === 0x7e ? flags++ : flags) / 2);
      return frame >= 5 && frame < 21;
    };
    const fault = (packet: Uint8Array) => [{ data: packet.filter((value) => !isInGap(value)) }];
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([data, ['retry']]);
  });

  it('delivers a dive that is shorter than listed each time, with a warning', async () => {
    const cut = diveOf([depthAt(1, 2), depthAt(2, 3)]).subarray(0, -16);
    const { data, dives } = await downloadFrom(model, emulate(model, { dives: [cut] }));
    expect([data, dives[0].dive!.warnings]).toEqual([[toHex(cut)], ['The dive is cut short, at 80 of its 96 bytes']]);
  });

  it('takes a dive that is longer than listed at the first reading', async () => {
    const dive = diveOf([depthAt(1, 2)]);
    const longer = bytes(dive, depthAt(2, 3));
    const fault = faultsAt({ 3: answerOf(4, 65, longer) });
    const { data, lines } = await downloadFrom(model, emulate(model, { dives: [dive] }), {}, { fault });
    expect([data, writesIn(lines).length]).toEqual([[toHex(longer)], 4]);
  });

  it('reads on past an entry without a header, and past padding', async () => {
    const dive = diveOf([depthAt(1, 2)]);
    const entry = (handle: number, head: Uint8Array) => bytes(le32(handle), new Uint8Array(20).fill(handle), head);
    const blank = new Uint8Array(64);
    const fault = faultsAt({
      2: answerOf(3, 71, bytes(entry(2, blank), entry(1, dive.subarray(0, 64)), entry(0, blank))),
    });
    const outcome = await downloadFrom(model, emulate(model, { dives: [dive] }), {}, { fault });
    expect(outcome).toMatchObject({ data: [toHex(dive)], error: undefined, warnings: [{ code: 'skipped' }] });
  });

  it('waits out a long dive that was spoilt near its start, and needs one retry', async () => {
    const { emulator, data } = sampleDevice('freedom', 'over-16-frames');
    const outcome = await downloadFrom(
      model,
      emulator,
      { retries: 1 },
      { baudRate: 4800, fault: faultsAt({ 5: mishaps.lost() }) },
    );
    expect([outcome.data, outcome.error]).toEqual([data, undefined]);
  });

  it('goes on after a longer greeting', async () => {
    const { emulator, data } = sampleDevice('freedom', 'long-headers');
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      { fault: faultsAt({ 0: answerOf(1, 3, new Uint8Array(40)) }) },
    );
    expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([data, ['unknown-device']]);
  });

  it('ends a list whose pages repeat', async () => {
    const entries = range(100).map((index) => bytes(le32(100 - index), new Uint8Array(20).fill(index), diveOf([])));
    const page = (sequence: number) => answerOf(sequence, 71, bytes(...entries));
    const emulator = emulate(model, { dives: [diveOf([])] });
    const fault = faultsAt({ 2: page(3), 3: page(4) });
    const { error } = await downloadFrom(model, emulator, { pick: () => [] }, { fault });
    expect(error?.message).toContain('the same page again');
  });
});

it.each(['long-headers', 'short-headers'])('lists each dive with the start that it parses to: %s', async (variant) => {
  const device = sampleDevice('freedom', variant);
  const listed = await listDives(device.model, bench(device.emulator).transport);
  const { dives: fetched } = await downloadFrom(device.model, device.emulator);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(fetched.map(({ dive }) => dive!.start));
});

describe('the parser', () => {
  it('keeps a gas switch that is noted late, but not a depth', () => {
    const { samples, gases, warnings } = parsedWith(depthAt(10, 20), depthAt(9, 19), switchAt(8, 50));
    expect([samples, gases[0].oxygen, warnings]).toEqual([[{ time: 10, depth: 20, gas: 0 }], 0.5, undefined]);
  });

  it('keeps the samples around a note that goes far back in time', () => {
    const { samples, warnings } = parsedWith(depthAt(10, 20), depthAt(4, 1), depthAt(12, 21));
    expect(samples.map(({ depth }) => depth)).toEqual([20, 21]);
    expect(warnings).toEqual(['The note at offset 80 goes back in time, and is left out']);
  });

  it('passes over what newer firmware adds', () => {
    const notes = [plainNote(12, 1, 0), plainNote(1, 2, 0, { 4: 60 }), depthAt(2, 5)];
    expect(parsed(diveOf(notes, { 18: 9 }))).toMatchObject({
      samples: [{ time: 2, depth: 5 }],
      warnings: [
        'Notes of the unknown kind 12 were passed over',
        'Events of the unknown type 60 were passed over',
        'The dive mode 9 is not known',
      ],
    });
  });

  it('gives a transmitter that no setting names a tank with no gas', () => {
    const { tanks } = parsedWith(plainNote(7, 1, 7, { 6: 100 }), plainNote(7, 2, 7, { 6: 90 }));
    expect(tanks).toEqual([{ beginPressure: 200, endPressure: 180, used: true }]);
  });

  it('ends a tank at its last reading under water', () => {
    const { tanks } = parsedWith(
      depthAt(1, 9),
      plainNote(7, 1, 7, { 6: 50 }),
      depthAt(2, 0),
      plainNote(7, 3, 7, { 6: 1 }),
    );
    expect(tanks[0].endPressure).toBe(100);
  });

  it('gives the millivolts of cells that are there, calibrated or not', () => {
    const [{ cells, sensors }] = parsedWith(
      plainNote(7, 1, 3, { 4: le16(4967), 6: le16(5097), 12: [0, 4, 6, 8] }),
    ).samples;
    expect([cells, sensors]).toEqual([
      [
        { sensor: 0, millivolts: 49.67 },
        { sensor: 1, millivolts: 50.97 },
      ],
      undefined,
    ]);
  });

  it('gives each position to its sample', () => {
    const { location, samples } = parsedWith(...[1, 2].map((time) => plainNote(7, time, 4, { 4: le32(time * 1e6) })));
    expect([location!.latitude, samples.map((sample) => sample.location!.latitude)]).toEqual([1, [1, 2]]);
  });

  it('warns of more notes than the header counts', () => {
    expect(parsed(bytes(diveOf([]), depthAt(1, 0))).warnings).toEqual([
      'The dive has 80 bytes, but its header announces 64',
    ]);
  });

  it('takes more than 12 gases', () => {
    expect(parsedWith(...range(13).map((time) => switchAt(time, 21 + time))).gases).toHaveLength(13);
  });

  it('leaves out the water, the model and the position that were not recorded', () => {
    const { water, decoModel, location } = parsedWith(plainNote(7, 0, 4), depthAt(1, 2));
    expect([water, decoModel, location]).toEqual([undefined, undefined, undefined]);
  });

  it('keeps the instant of a start whose offset is that of no zone', () => {
    const { start } = parsed(diveOf([depthAt(1, 2)], { 8: le32(86_400), 40: le16(0x7fff) }));
    expect(start).toEqual({ instant: '2000-01-02T00:00:00Z' });
  });

  it('refuses a header that does not match its checksum', () => {
    expect(() => parsed(put(diveOf([], { 18: 1 }), { 18: 2 }))).toThrow('checksum');
  });
});

describeRealData('real Divesoft dives', () => {
  const real = (name: string) =>
    parsed(new Uint8Array(readFileSync(realPath(`corpus/dives/freedom/subsurface-${name}.bin`))));

  it('have the number that names their file, and their firmware', () => {
    expect(real('00000023')).toMatchObject({ number: 23, firmware: '2.9.0' });
  });

  it('have two batteries on a Liberty, and one on a Freedom', () => {
    expect(real('liberty-ccr-v1').batteries).toEqual([
      { beginVoltage: 3.732, endVoltage: 3.724, beginCharge: 0.64, endCharge: 0.62 },
      { beginVoltage: 3.712, endVoltage: 3.704, beginCharge: 0.6, endCharge: 0.59 },
    ]);
    expect(real('mix-v2').batteries).toHaveLength(1);
  });

  it('show a bailout, and the return to the loop', () => {
    const changes = real('liberty-ccr-v1').samples.flatMap(({ time, mode }) => (mode ? [[time, mode]] : []));
    expect(changes).toEqual([
      [2258, 'open-circuit'],
      [3263, 'closed-circuit'],
    ]);
  });

  it('come through a download whole, and with no warning', async () => {
    const folder = realPath('corpus/dives/freedom');
    const names = readdirSync(folder).filter((name) => name.endsWith('.bin'));
    expect(names.length).toBeGreaterThanOrEqual(7);
    for (const name of names) {
      const dive = new Uint8Array(readFileSync(`${folder}/${name}`));
      const { data, ofType } = await downloadFrom(model, emulate(model, { dives: [dive] }));
      expect([name, data, ofType('warning')]).toEqual([name, [toHex(dive)], []]);
    }
  });
});

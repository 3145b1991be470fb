import { describe, expect, it } from 'vitest';
import { findModel, listDives, parse } from '../../../../src/index.js';
import { FROM, lineOf } from '../../../../src/protocols/deepblu/cosmiq/lines.js';
import { slices } from '../../../../src/streams/bytes/bytes.js';
import { toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, put, range } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, writesIn } from '../../../support/running.js';

const cosmiq = findModel('Cosmiq+');
const { emulator, dives, data } = sampleDevice('cosmiq', 'lines');

/** The firmware, the address and the count come first. A header is its length and six lines. */
const headerAt = (number: number) => 3 + 7 * (number - 1);
const FIRST_PROFILE = headerAt(4);

const withFaults = (plan, device = emulator) => downloadFrom(cosmiq, device, {}, { fault: faultsAt(plan) });
const lines = (...messages: [number, number[]][]) =>
  messages.map(([command, payload]) => ({ data: lineOf(FROM.device, command, payload) }));

it(
  'emits its events at the times of the trace',
  eventsAre('Cosmiq+', 'lines', 'p 4ms i 36ms 1 9ms 2 8ms (f3)', '61ms |'),
);

describe('lines', () => {
  it('joins those that the radio has divided', async () => {
    const fault = (line: Uint8Array) => [...slices(line, 7)].map((data) => ({ data }));
    expect(await downloadFrom(cosmiq, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
  });

  it('sees through a doubled one that makes up for a lost one, under verify', async () => {
    // Every answer before the first profile comes twice.
    const at = 2 * FIRST_PROFILE;
    const fault = faultsAt({ [at + 2]: mishaps.doubled(), [at + 5]: mishaps.lost() });
    const outcome = await downloadFrom(cosmiq, emulator, { verify: true }, { fault });
    expect(outcome).toMatchObject({ data, warnings: [{ message: expect.stringContaining('two readings differ') }] });
  });

  it('passes over an empty one', async () => {
    const outcome = await withFaults({ [FIRST_PROFILE + 2]: (line) => [...lines([0x44, []]), { data: line }] });
    expect(outcome).toMatchObject({ data, warnings: [] });
  });

  it('reads nothing twice for being alike', async () => {
    const dive = dives[0].slice().map((value, at) => (at < 36 ? value : at % 2));
    const outcome = await downloadFrom(cosmiq, emulate(cosmiq, { dives: [dive] }));
    expect([outcome.data, writesIn(outcome.lines).length]).toEqual([[toHex(dive)], 5]);
  });

  it('sees through any doubled one in a profile with erased samples', async () => {
    const dive = sampleDevice('cosmiq', 'lines', { count: 1, samples: 12 }).dives[0].fill(0xff, 48, 66);
    for (const place of range(9)) {
      const outcome = await withFaults(
        { [headerAt(2) + place]: mishaps.doubled() },
        emulate(cosmiq, { dives: [dive] }),
      );
      expect(outcome.data, `at ${place}`).toEqual([toHex(dive)]);
    }
  });

  it('does not take the doubled length of an empty profile for that of the next', async () => {
    const held = [dives[0].subarray(0, 36), dives[1]];
    const outcome = await withFaults({ [headerAt(3)]: mishaps.doubled() }, emulate(cosmiq, { dives: held }));
    expect(outcome.data).toEqual(held.map(toHex));
  });
});

describe('headers', () => {
  it('goes on past a dive with no date', async () => {
    const held = [dives[0], dives[1].slice().fill(0, 6, 12), dives[2]];
    const outcome = await downloadFrom(cosmiq, emulate(cosmiq, { dives: held }));
    expect(outcome.data).toEqual(held.map(toHex));
    expect(outcome.dives[1].dive).not.toHaveProperty('start');
  });

  it('leaves out a dive whose header is short, and fails after the others', async () => {
    const outcome = await downloadFrom(
      cosmiq,
      emulate(cosmiq, { dives: [dives[0], dives[1].subarray(0, 30), dives[2]] }),
    );
    expect(outcome).toMatchObject({
      data: [data[0], data[2]],
      error: { code: 'data-format', message: expect.stringContaining('dive 2 has 30 bytes') },
    });
  });

  it('takes a longer header or firmware answer, with a warning', async () => {
    const outcome = await withFaults({
      0: () => lines([0x58, [0x15, 0x01]]),
      [headerAt(1)]: () => lines([0x41, [38]]),
      [headerAt(1) + 6]: (last: Uint8Array) => [{ data: last }, ...lines([0x42, [1, 2]])],
    });
    expect(outcome).toMatchObject({
      data,
      error: undefined,
      warnings: [{ code: 'unknown-device' }, { code: 'unknown-device' }],
    });
  });
});

it('goes on without a firmware version', async () => {
  const fault = (line: Uint8Array) => (toHex(line).startsWith('243538') ? [] : [{ data: line }]);
  const outcome = await downloadFrom(cosmiq, emulator, {}, { fault });
  expect([outcome.data, outcome.error, outcome.warnings.at(-1).code]).toEqual([data, undefined, 'odd-device']);
});

describe('parsing', () => {
  const parsed = (values, options = {}) =>
    parse({ family: 'cosmiq', model: 0, data: put(dives[2].slice(), values) }, options);

  it('reads a temperature below zero', () => {
    expect(parsed({ 36: [0xf1, 0xff] }).samples[0].temperature).toBe(-1.5);
  });

  it('works depths out with the density and surface pressure that it is given', () => {
    const dive = parsed({ 22: le16(2900), 38: le16(1900) }, { density: 1000, surfacePressure: 0.9 });
    expect(dive.samples[0].depth).toBeCloseTo(10.197, 3);
    expect(dive.maxDepth).toBeCloseTo(20.394, 3);
  });

  it('takes the duration of an unknown mode from the samples', () => {
    expect(parsed({ 2: 9 })).toMatchObject({ duration: 9 * 20, warnings: ['The dive mode 9 is not known'] });
  });
});

it('lists the starts of its dives', async () => {
  const { dives: parsed } = await downloadFrom(cosmiq, emulator);
  const listed = await listDives(cosmiq, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});

import { describe, expect, it } from 'vitest';
import { listDives, parse } from '../../../../src/index.js';
import { frameOf } from '../../../../src/protocols/tecdiving/divecomputereu/frames.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le32, put, range, type Values } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, writesIn } from '../../../support/running.js';

/** Each dive is a header and three equally long frames. */
const device = () => sampleDevice('extreme', 'by-cable', { traits: { samples: 30 } });
const { model, emulator, data } = device();
/** The numbers of the answers that hold these. */
const [CONFIGURATION, FIRST_HEADER, FIRST_SAMPLES] = [2, 3, 4];

const parsedWith = (values: Values) => parse({ family: 'extreme', model: 0, data: put(device().dives[0], values) });

it(
  'emits its events at the times of the trace',
  eventsAre('McLean Extreme', 'by-cable', 'p 703ms i 632ms 1 318ms 2 318ms (f3)', '2275ms |'),
);

describe('a download', () => {
  it('waits for a device that takes 8 s to answer', async () => {
    expect(await downloadFrom(model, emulator, {}, { latency: 8000 })).toMatchObject({ data, warnings: [] });
  });

  it('regains step with a device that slow', async () => {
    for (const place of range(8)) {
      for (const mishap of [mishaps.doubled(), mishaps.late(9000)]) {
        const link = { latency: 8000, fault: faultsAt({ [place]: mishap }) };
        expect(await downloadFrom(model, emulator, {}, link)).toMatchObject({ data, error: undefined });
      }
    }
  });

  it('does not take a doubled frame for the next', async () => {
    const fault = faultsAt({ [FIRST_SAMPLES]: mishaps.doubled() });
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
  });

  it('under verify, does not let a doubled frame make up for a lost one', async () => {
    // The firmware version and the serial number have each come twice.
    const fault = faultsAt({ [FIRST_SAMPLES + 2]: mishaps.doubled(), [FIRST_SAMPLES + 4]: mishaps.lost() });
    const outcome = await downloadFrom(model, emulator, { verify: true }, { fault });
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'retry' }] });
  });

  it('nor does it on a line that has shown a fault', async () => {
    // The probe and the second configuration come between.
    const [first, lost] = [FIRST_SAMPLES + 2, mishaps.lost()];
    const fault = faultsAt({ [CONFIGURATION]: lost, [first]: mishaps.doubled(), [first + 2]: lost });
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'retry' }, { code: 'retry' }] });
  });

  it('reads a dive whose frames truly are equal just once', async () => {
    const dive = device().dives[0].fill(4, 94);
    const outcome = await downloadFrom(model, emulate(model, { dives: [dive], profileFrameSize: 40 }));
    expect([outcome.data, outcome.warnings, outcome.answers.length]).toEqual([[toHex(dive)], [], 7]);
  });

  it('goes on without a firmware version', async () => {
    const fault = faultsAt({ 0: () => [{ data: frameOf(0xad) }] });
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
  });

  it('passes over noise between the frames of a dive', async () => {
    const fault = faultsAt({ [FIRST_HEADER + 2]: mishaps.noise() });
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'discarded' }] });
  });

  it('goes on after a longer configuration in a newer format', async () => {
    const newer = (answer: Uint8Array) => [{ data: frameOf(0xa0, bytes(1, answer.subarray(8, -4), 0, 0)) }];
    const checkpoints: unknown[] = [];
    const options = { onCheckpoint: (key: unknown) => checkpoints.push(key) };
    const outcome = await downloadFrom(model, emulator, options, { fault: faultsAt({ [CONFIGURATION]: newer }) });
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'unknown-device' }, { code: 'unknown-device' }] });
    expect(checkpoints.filter(Boolean), 'its count of dives is in doubt').toEqual([]);
  });

  it('delivers the other dives when one never comes whole, and then fails', async () => {
    const { dives } = device();
    const outcome = await downloadFrom(
      model,
      emulate(model, { dives: [dives[0], dives[1].subarray(0, 100), dives[2]] }),
    );
    expect(outcome).toMatchObject({
      data: [data[0], data[2]],
      error: { message: expect.stringContaining('incomplete') },
    });
  });

  it('asks for no dive that is older than the checkpoint', async () => {
    const { keys } = await downloadFrom(model, emulator);
    const outcome = await downloadFrom(model, emulator, { checkpoint: keys[1] });
    const asked = writesIn(outcome.lines).filter((write) => write.slice(12, 14) === 'A3');
    expect([outcome.data, asked.length]).toEqual([[data[0]], 2]);
  });
});

describe('the parser', () => {
  it('reads a temperature below zero as such', () => {
    const { minTemperature, samples } = parsedWith({ 61: 0xfe, 96: 0xff });
    expect([minTemperature, samples[0].temperature]).toEqual([-2, -1]);
  });

  it('keeps the samples of a dive whose format, water and mode are not known', () => {
    const { samples, water, mode, maxDepth, warnings } = parsedWith({ 0: 1, 35: 3, 44: 4 });
    expect([samples.length, water, mode, maxDepth]).toEqual([30, undefined, undefined, undefined]);
    expect(warnings).toEqual([
      expect.stringContaining('format 1'),
      'The kind of water 3 is not known',
      'The dive mode 4 is not known',
    ]);
  });

  it('marks a bailout in a closed-circuit dive', () => {
    const { samples } = parsedWith({ 44: 2, 97: 0x80, 101: 0, 105: 0x80 });
    expect(samples.slice(0, 3).map(({ mode }) => mode)).toEqual([undefined, 'open-circuit', 'closed-circuit']);
  });

  it('keeps the whole samples of a dive that is cut', () => {
    const { samples, warnings } = parse({ family: 'extreme', model: 0, data: device().dives[0].subarray(0, -1) });
    expect([samples.length, warnings![0]]).toEqual([29, 'Its header announces 214 bytes, but it has 213']);
  });

  it('gives no duration for a dive that ends before it starts', () => {
    const { duration, warnings } = parsedWith({ 57: le32(5) });
    expect([duration, warnings]).toEqual([undefined, [expect.stringContaining('ends before it starts')]]);
  });
});

it.each(['by-cable', 'over-ble'])('lists each dive with the start that it parses to: %s', async (variant) => {
  const device = sampleDevice('extreme', variant);
  const listed = await listDives(device.model, bench(device.emulator).transport);
  const { dives: fetched } = await downloadFrom(device.model, device.emulator);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(fetched.map(({ dive }) => dive!.start));
});

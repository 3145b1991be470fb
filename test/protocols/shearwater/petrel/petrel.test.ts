import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findModel, identify, listDives, parse } from '../../../../src/index.js';
import { Expander } from '../../../../src/protocols/shearwater/common/compression.js';
import {
  DEVICE, HOST, packet, readBlock, readBlocks, readValue, VALUE
} from '../../../../src/protocols/shearwater/common/protocol.js';
import { bytes, fromHex, steps, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps, scripted } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { be32, put, range } from '../../../support/building.js';
import { againstLink, againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, writesIn } from '../../../support/running.js';

const model = findModel('Petrel 2');
const parsed = (data: Uint8Array, options = {}) => parse({ family: 'petrel', model: model.number, data }, options);
const recordAt = (dive: Uint8Array, type: number) =>
  dive.subarray(32 * range(dive.length / 32).find((index) => dive[32 * index] === type)!);
/** Changes what the manifest says, every time. */
const misprinting = (right: string, wrong: string) => ({
  fault: (answer: Uint8Array) => [{ data: fromHex(toHex(answer).replace(right, wrong)) }],
});
const uploadsIn = (lines: string[]) => writesIn(lines).filter((sent) => sent.startsWith('FF010B003510')).length;

async function intoLogbook(emulator, known = {}, link = {}) {
  let checkpoint: string | undefined;
  const outcome = await downloadFrom(model, emulator, { ...known, onCheckpoint: (key) => (checkpoint = key) }, link);
  return { ...outcome, known: { held: outcome.keys, checkpoint } };
}

it(
  'emits its events at the times of the trace',
  eventsAre('Petrel 2', 'native', 'p 305ms i 53ms 1 21ms 2 23ms (f3)', '406ms |'),
);

it('a page of live, deleted, live, live gives three dives', async () => {
  const { emulator, data } = sampleDevice('petrel', 'native', { count: 4 }, { deleted: [1] });
  expect(await downloadFrom(model, emulator)).toMatchObject({
    data: [data[0], data[2], data[3]],
    warnings: [{ code: 'skipped' }],
  });
});

it('a firmware version of three digits is read whole', async () => {
  const { ofType } = await downloadFrom(model, emulate(model, { firmware: 102 }));
  expect(ofType('devinfo')).toMatchObject([{ firmware: 102 }]);
});

it('gases say whether they were switched on and used, and no tank is given a gas by guesswork', () => {
  const [dive] = sampleDevice('petrel', 'native', { count: 1 }).dives;
  // Only the fifth gas is on, and the samples breathe the first three.
  put(recordAt(dive, 0x14), { 17: [0, 0x10] });
  const { gases, tanks } = parsed(dive);
  expect(gases.map(({ enabled, used }) => [enabled, used])).toEqual([
    ...range(3).map(() => [false, true]),
    [true, false],
    [undefined, true],
  ]);
  expect(tanks.map(({ gas, used }) => [gas, used])).toEqual(range(4).map(() => [undefined, true]));
});

it('a dive whose samples are of an unknown type says so', () => {
  const [dive] = sampleDevice('petrel', 'native', { count: 1 }).dives;
  for (let at = 0; at < dive.length; at += 32) if (dive[at] === 1) dive[at] = 4;
  expect(parsed(dive).warnings).toEqual(
    expect.arrayContaining([expect.stringContaining('unknown type 0x4'), 'The dive has a duration but no samples']),
  );
});

it('an offset that is not known is absent, and one of 0 is 0', () => {
  const [dive] = sampleDevice('petrel', 'native', { count: 1, model: findModel('Teric') }).dives;
  put(recordAt(dive, 0x15), { 26: [0, 0, 0, 0, 0] });
  expect(parsed(dive).start).toHaveProperty('utcOffset', 0);
  put(recordAt(dive, 0xff), { 13: model.number });
  expect(parsed(dive).start).not.toHaveProperty('utcOffset');
});

describe('a fault in the manifest', () => {
  const behaviours = [true, false].flatMap((repeatsBlocks) =>
    (['on-open', 'on-close'] as const).map((turnsPage) => ({ repeatsBlocks, turnsPage })),
  );

  it.each(behaviours)('never skips a page in silence: %o', async (behaviour) => {
    const { emulator, data } = sampleDevice('petrel', 'native', { count: 50, samples: 3 }, behaviour);
    const canMend = behaviour.repeatsBlocks || behaviour.turnsPage === 'on-close';
    // The opening, first, second and last block and the close, of both pages.
    for (const place of [4, 5, 6, 16, 17, 18, 19, 20]) {
      const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [place]: mishaps.lost() }) });
      if (canMend || !outcome.error) expect([outcome.data, outcome.error], `at ${place}`).toEqual([data, undefined]);
      else expect(outcome.error.message).toContain('incomplete');
    }
  });

  it.each([
    ['A5C40002', 'A5C50002', [0, 2]],
    ['A5C40001', '00C40001', [0, 1]],
  ])('the marker of %s as in %s costs one dive, with a warning and no checkpoint', async (right, wrong, places) => {
    const { emulator, data } = sampleDevice('petrel', 'native');
    expect(await intoLogbook(emulator, {}, misprinting(right, wrong))).toMatchObject({
      data: places.map((place) => data[place]),
      warnings: [{ code: 'skipped' }],
      error: undefined,
      known: { checkpoint: undefined },
    });
  });

  it("an address that leads to another dive does not put that dive under this one's key", async () => {
    const { emulator, data, dives } = sampleDevice('petrel', 'native');
    const end = toHex(be32(dives[2].length + dives[1].length));
    const first = await intoLogbook(emulator, {}, misprinting(toHex(be32(dives[2].length)) + end, `00000000${end}`));
    expect(first.data).toEqual([data[0], data[2]]);
    expect((await intoLogbook(emulator, first.known)).data).toEqual([data[1]]);
  });
});

it('a dive that is always refused is asked for twice, and the download is complete without it', async () => {
  const { emulator, data } = sampleDevice('petrel', 'native', {}, { refused: [1] });
  const outcome = await downloadFrom(model, emulator);
  expect([outcome.data, outcome.error, uploadsIn(outcome.lines)]).toEqual([[data[0], data[2]], undefined, 4]);
  expect(outcome.warnings.filter(({ code }) => code === 'skipped')).toMatchObject([
    { message: expect.stringMatching(/will not give dive 2.*refused/) },
  ]);
});

it('a dive whose start is not the listed one is read twice, and delivered with a warning', async () => {
  const { emulator, data, dives } = sampleDevice('petrel', 'native');
  const start = toHex(dives[1].subarray(12, 16));
  const outcome = await downloadFrom(model, emulator, {}, misprinting(`A5C40002${start}`, 'A5C4000260000001'));
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'odd-device' }], error: undefined });
  expect(uploadsIn(outcome.lines)).toBe(4);
});

it('a dive that is restored on the device arrives, although it is older than the checkpoint', async () => {
  const { emulator, data, dives } = sampleDevice('petrel', 'native');
  const { known } = await intoLogbook(emulate(model, { dives, deleted: [1] }));
  expect(known.checkpoint).toBeDefined();
  expect((await intoLogbook(emulator, known)).data).toEqual([data[1]]);
});

it.each([
  [VALUE.firmware, { firmware: 0, model: 3 }],
  [VALUE.model, { firmware: 93, model: 3 }],
])('the dives arrive from a device that refuses the value %d', async (id, device) => {
  const { emulator, data } = sampleDevice('petrel', 'native', {}, { values: { [id]: undefined } });
  const outcome = await downloadFrom(model, emulator);
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'odd-device' }], error: undefined });
  expect(outcome.ofType('devinfo')).toMatchObject([device]);
});

it('the dives arrive from a device that ignores the firmware query', async () => {
  const { emulator, data } = sampleDevice('petrel', 'native');
  const fault = (answer: Uint8Array) => (toHex(answer).startsWith('628011', 8) ? [] : [{ data: answer }]);
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
});

it('passes over an empty block, but not over endless ones', async () => {
  const blocksOf = async (blocks: number[][]) => {
    const taken: number[] = [];
    const device = scripted(115_200, (answer) => {
      let number = 0;
      return function* () {
        yield 7;
        answer(packet(HOST, DEVICE, [0x76, number + 1, ...(blocks[number++] ?? [])]));
      };
    });
    const { error } = await againstLink(model, bench(device).transport, (wire) =>
      steps(() => readBlocks(wire, readBlock, (block) => taken.push(...block) >= 2)),
    );
    return [taken, error?.code];
  };
  expect(await blocksOf([[1], [], [2]])).toEqual([[1, 2], undefined]);
  expect(await blocksOf([[1]])).toEqual([[1], 'protocol']);
});

it('knows a NERD by that name over BLE too', () => {
  expect(identify({ kind: 'ble', name: 'NERD' }).candidates.map(({ product }) => product)).toEqual(['Nerd 2']);
});

it('lists the starts that the dives have', async () => {
  const { emulator } = sampleDevice('petrel', 'native');
  const listed = await listDives(model, bench(emulator).transport);
  const { dives: fetched } = await downloadFrom(model, emulator);
  expect(listed.map(({ start }) => start)).toEqual(fetched.map(({ dive }) => dive!.start!));
  expect(listed.filter(({ start }) => start)).toHaveLength(3);
});

it('newer firmware, with a longer answer and another model number, gives warnings and its dives', async () => {
  const values = { 0x8060: [99, 1], 0x8021: bytes(1, be32(0x80000000), new Uint8Array(8)) };
  const { emulator, data } = sampleDevice('petrel', 'native', {}, { values });
  const outcome = await downloadFrom(model, emulator);
  expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([
    data,
    range(3).map(() => 'unknown-device'),
  ]);
  expect(writesIn(outcome.lines).at(-1)).toBe('FF0105002E902000C0');
});

it("a freedive's depth follows the overrides", () => {
  const [dive] = sampleDevice('petrel', 'native', { count: 1, traits: { mode: 7 } }).dives;
  put(recordAt(dive, 2), { 1: [0x0b, 0xb8] });
  const { samples, water, surfacePressure } = parsed(dive, { density: 1000, surfacePressure: 1 });
  expect([water, surfacePressure]).toEqual([{ type: 'fresh', density: 1000 }, 1]);
  expect(samples[0].depth).toBeCloseTo(200_000 / 9806.65, 6);
});

describeRealData('real Shearwater data', () => {
  it("GF99 is as in the maker's own export of the dive", () => {
    const { samples } = parsed(readFileSync(realPath('corpus/dives/petrel/submersion-petrel3-ccr.bin')));
    expect(samples.slice(255, 267).map(({ gradientFactor }) => gradientFactor)).toEqual([
      26, 27, 30, 32, 33, 31, 30, 29, 28, 29, 27, 32,
    ]);
  });

  it("a Perdix's first block over BLE expands to the dive that its manifest lists", async () => {
    const [format, manifest, dive] = realText('traces/petrel/perdix-ble-manifest-and-first-block.log').split('...\n');
    const answer = async (log: string, exchanges) =>
      (await againstLog<Uint8Array>(model, log, exchanges, 'ble')).values.at(-1)!;
    // The uploads were opened by another program, with a request of its own.
    const firstBlock = (log: string) => answer(log.slice(log.lastIndexOf('INFO: Write')), (wire) => readBlock(wire, 1));

    expect(toHex(await answer(format, (wire) => readValue(wire, VALUE.logFormat)))).toBe('018000000000020080');
    const entries = await firstBlock(manifest);
    expect([entries.length, toHex(entries.subarray(36, 40))]).toEqual([128, '66531405']);
    const expander = new Expander();
    expander.add(await firstBlock(dive));
    const start = expander.result();
    expect([start[0], start[32], toHex(start.subarray(12, 16))]).toEqual([0x10, 0x11, '66531405']);
  });
});

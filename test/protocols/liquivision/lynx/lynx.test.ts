import { describe, expect, it } from 'vitest';
import { divesInDump, listDives, parse } from '../../../../src/index.js';
import {
  crcOf, MEMORY_SIZE, POINTER, PROFILES, slotAddress
} from '../../../../src/protocols/liquivision/lynx/layout.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, le32, put } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';
import { event, lynxDive } from './builder.js';

const { model } = sampleDevice('lynx', 'empty');
const dice = new Dice('lynx');
/** Not the newest, which an emulator would fall back on. */
const version = 0x67488404;
const diveAt = (address: number, samples = 8) => lynxDive(dice, { version, isXen: false, index: 0, address, samples });
const endOf = (address: number, dive: Uint8Array) => address + dive.length - 96;

it(
  'emits its events at the times of the trace',
  eventsAre('Liquivision Lynx', 'wrapped', 'p 127ms i 5354ms 1 1070ms 2 1070ms (f3)', '7625ms |'),
);

it('lists the starts of its dives', async () => {
  const { emulator } = sampleDevice('lynx', 'wrapped');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start)).toEqual(dives.map(({ dive }) => dive!.start ?? 'a start'));
});

it('a checkpoint hides no header of the segment that holds it', async () => {
  const { emulator, data } = sampleDevice('lynx', 'wrapped');
  const { keys } = await downloadFrom(model, emulator);
  expect((await downloadFrom(model, emulator, { held: keys.slice(0, 2), checkpoint: keys[0] })).data).toEqual([
    data[2],
  ]);
});

describe('in a memory', () => {
  const oldest = diveAt(PROFILES.begin);
  const second = endOf(PROFILES.begin, oldest);

  /** Dives from the oldest, each with its address. */
  function memoryOf(...placed: [number, Uint8Array][]) {
    const memory = new Uint8Array(MEMORY_SIZE).fill(0xff);
    placed.forEach(([address, dive], slot) => {
      const header = dive.subarray(0, 96);
      put(memory, { [slotAddress(slot, 96)]: bytes(crcOf(header, version), header.subarray(4)) });
      put(memory, { [address]: dive.subarray(96), [POINTER.profilesEnd]: le32(endOf(address, dive)) });
    });
    return put(memory, { [POINTER.nextSlot]: le16(placed.length) });
  }

  it('the version is found from the newest header, where a dump has no context', async () => {
    const outcome = await outcomeOf(divesInDump(model, memoryOf([PROFILES.begin, oldest])));
    expect([outcome.data, outcome.error]).toEqual([[toHex(oldest)], undefined]);
  });

  it('a damaged header costs only its own dive', async () => {
    const damaged = diveAt(second);
    const newest = diveAt(endOf(second, damaged));
    const memory = memoryOf([PROFILES.begin, oldest], [second, damaged], [endOf(second, damaged), newest]);
    memory[slotAddress(1, 96) + 20] ^= 1;
    const { dives, error } = await outcomeOf(divesInDump(model, memory));
    const parsed = [newest, oldest].map((data) => parse({ family: 'lynx', model: model.number, data }));
    expect([dives.map(({ dive }) => dive), error?.code]).toEqual([parsed, 'data-format']);
  });

  it('a damaged header behind the checkpoint fails nothing', async () => {
    const memory = memoryOf([PROFILES.begin, oldest], [second, diveAt(second)]);
    const { keys } = await downloadFrom(model, emulate(model, { memory }));
    memory[slotAddress(0, 96) + 20] ^= 1;
    const again = await downloadFrom(model, emulate(model, { memory }), { held: keys, checkpoint: keys[0] });
    expect(again).toMatchObject({ data: [], error: undefined, warnings: [] });
  });

  it('a dive without samples does not cost the older ones their profiles', async () => {
    const dives = [diveAt(second, 0), oldest];
    expect((await downloadFrom(model, emulate(model, { dives }))).data).toEqual(dives.map(toHex));
  });

  it('a dive whose profile has been overwritten comes as its header', async () => {
    const overwritten = diveAt(PROFILES.begin + 4);
    const { data, warnings } = await downloadFrom(model, emulate(model, { dives: [oldest, overwritten] }));
    expect([data, warnings]).toMatchObject([
      [toHex(oldest), toHex(overwritten.subarray(0, 96))],
      [{ code: 'skipped' }],
    ]);
  });

  it.each([
    ['of the wrong size', () => new Uint8Array(1024), 'not 1024'],
    ['that is erased', () => new Uint8Array(MEMORY_SIZE).fill(0xff), 'slot 65535'],
    ['with a wild pointer', () => put(memoryOf([PROFILES.begin, oldest]), { [POINTER.profilesEnd]: le32(5) }), '0x5,'],
  ])('%s, the error says so', async (_, memory, message) => {
    const { error } = await outcomeOf(divesInDump(model, memory()));
    expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining(message) });
  });
});

describe('the parser', () => {
  const sound = put(diveAt(PROFILES.begin, 4), { 4: le32(4), 28: le16(450) });
  const parsed = (data: Uint8Array) => parse({ family: 'lynx', model: model.number, data });

  it('warns of an unknown version, water, mode, model and event, and goes on', () => {
    const newer = bytes(sound.subarray(0, -4), event(dice, 40), sound.subarray(-4));
    const { samples, warnings } = parsed(put(newer, { 0: 0x09, 12: le32(2), 38: 7, 92: [9, 9] }));
    expect([samples.length, samples[2].events]).toEqual([4, [{ type: 'unknown', value: 40 }]]);
    expect(warnings).toEqual(Array(5).fill(expect.stringContaining('not known')));
  });

  it('takes no end pressure from the surface', () => {
    const reading = (bar: number, centimetres: number) =>
      bytes(le16(0x800f), le32(0), le16(7), le16(100 * bar), le16(0), le16(centimetres), le16(200));
    const data = bytes(sound.subarray(0, 96), reading(200, 900), reading(90, 100), reading(2, 0));
    expect(parsed(put(data, { 12: le32(3) })).tanks).toMatchObject([{ beginPressure: 200, endPressure: 90 }]);
  });

  it('keeps the samples of a profile that breaks off', () => {
    expect(parsed(sound.subarray(0, -1)).warnings).toEqual(['The profile breaks off after 3 of its 4 samples']);
  });
});

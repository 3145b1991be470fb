import { describe, expect, it } from 'vitest';
import { dump, findModel, parse } from '../../../../src/index.js';
import { MEMORY } from '../../../../src/protocols/oceanic/veo250/models.js';
import { emulate, fastForward, habits } from '../../../../src/testing/index.js';
import { le16, put } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { FIXTURE_DATE } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { veoDive } from '../veo250/builder.js';
import { startsOf, withCheckpoint } from './downloads.js';

const veo = findModel('Veo 250');

async function dumped(model, emulator) {
  const scheduler = fastForward(FIXTURE_DATE);
  const { ofType } = await outcomeOf(dump(model, bench(emulator, { scheduler, latency: 16 }).transport));
  return { memory: ofType('memory')[0].data, ms: scheduler.now() - FIXTURE_DATE };
}

describe('the list of dives', () => {
  it.each([
    ['atom2', 'single-pages'],
    ['atom2', 'sixteen-pages'],
    ['atom2', 'aeris-f10-434d'],
    ['atom2', 'genesis-react-pro-white-4354'],
    ['veo250', 'plain'],
    ['vtpro', 'index'],
    ['i330r', 'list'],
    ['i330r', 'ring'],
  ])('has the starts of the dives: %s %s', async (family, name) => {
    const { listed, parsed } = await startsOf(sampleDevice(family, name));
    expect(listed).toEqual(parsed);
    expect(listed).not.toContain(undefined);
  });

  it.each([
    ['atom2', 'hollis-tx1-4542'],
    ['vtpro', 'ring'],
  ])('has none where an entry lacks a part of the date: %s %s', async (family, name) =>
    expect((await startsOf(sampleDevice(family, name))).listed).toEqual([undefined, undefined, undefined]),
  );
});

it.each([
  ['atom2', 'sixteen-pages'],
  ['veo250', 'plain'],
  ['vtpro', 'index'],
  ['i330r', 'list'],
  ['i330r', 'ring'],
])('a checkpoint hides no entry of the page that holds it: %s %s', async (family, name) => {
  const device = sampleDevice(family, name);
  const { keys, checkpoint } = await withCheckpoint(device);
  const { data } = await downloadFrom(device.model, device.emulator, { held: [keys[0], keys[2]], checkpoint });
  expect(data).toEqual([device.data[1]]);
});

it('an entry of zeros does not hide the new dives behind it from a later download', async () => {
  const { emulator, dives, data } = sampleDevice('veo250', 'plain', { count: 4 });
  const { keys, checkpoint } = await withCheckpoint({ model: veo, emulator: emulate(veo, { dives: dives.slice(3) }) });
  const memory = put((await dumped(veo, emulator)).memory, { [MEMORY.logbook.begin + 16]: new Uint8Array(8) });
  for (const known of [{ held: keys, checkpoint }, { fingerprint: data[3].slice(0, 16) }])
    expect((await downloadFrom(veo, emulate(veo, { memory }), known)).data).toEqual([data[0], data[2]]);
});

it.each([
  ['atom2', 'single-pages'],
  ['veo250', 'plain'],
  ['vtpro', 'ring'],
])('a spare byte behind each answer costs no exchange: %s', async (family, name) => {
  const { model, emulator, data } = sampleDevice(family, name);
  const [plain, odd] = [await downloadFrom(model, emulator), await downloadFrom(model, habits.spareBehind()(emulator))];
  expect([odd.data, odd.error, writesIn(odd.lines)]).toEqual([data, undefined, writesIn(plain.lines)]);
});

describe('blank memory', () => {
  const atom = findModel('Atom 1.0');

  it('is dumped about as fast as any other', async () => {
    const varied = await dumped(atom, emulate(atom, { memory: new Dice('varied').bytes(0x8000) }));
    expect((await dumped(atom, emulate(atom))).ms / varied.ms).toBeLessThan(1.1);
  });

  it('costs no wait for each page of a logbook that is read whole', async () => {
    const memory = put((await dumped(atom, emulate(atom))).memory, { 0x44: le16(0) });
    const scheduler = fastForward(FIXTURE_DATE);
    const { error, answers } = await downloadFrom(atom, emulate(atom, { memory }), {}, { scheduler, latency: 100 });
    expect([error, answers.length > 32]).toEqual([undefined, true]);
    expect(scheduler.now() - FIXTURE_DATE).toBeLessThan(200 + 1.25 * 106 * answers.length);
  });
});

describe('a dive without a date', () => {
  const undated = (samples: number) => veoDive(new Dice('undated', { isUndated: true }), 0x600, samples, 3);
  const parsed = (data: Uint8Array) => parse({ family: 'veo250', model: veo.number, data });

  it('is parsed if it has no samples, or a few that lie far apart', () => {
    expect(parsed(undated(0)).samples).toEqual([]);
    expect(parsed(put(undated(2), { 42: 60, 50: 3 })).samples).toHaveLength(2);
  });

  it('is parsed whatever its footer says', () => {
    const dive = undated(9);
    expect(parsed(put(dive, { [dive.length - 13]: [75, 0] })).duration).toBe(4500);
  });
});

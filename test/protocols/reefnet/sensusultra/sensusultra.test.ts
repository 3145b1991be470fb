import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { divesInDump, parse } from '../../../../src/index.js';
import * as ultra from '../../../../src/protocols/reefnet/sensusultra/index.js';
import { fromHex, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps, type Emulator } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { range } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { digest } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { expectListedStarts } from '../../uwatec/common/listing.js';
import { diveThrough } from './builder.js';
import { userArea } from './kit.js';

const model = ultra.sensusultra.defaultModel;
const { dives, data, emulator } = sampleDevice('sensusultra', 'plain');
const raw = { family: 'sensusultra', model: 3 };
/** After the handshake and its two prompts, each page has a prompt of its own. */
const answerOfPage = (page: number) => 3 + 2 * page;

it(
  'emits its events at the times of the trace',
  eventsAre(model.name, 'plain', 'p 1503ms (civ) 133ms 1 91ms 2 91ms 3 45ms f', '1872ms |'),
);

describe('pages', () => {
  it('a damaged one is rejected, and only it comes again', async () => {
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      { fault: faultsAt({ [answerOfPage(1)]: mishaps.changed() }) },
    );
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'retry' }] });
    expect(writesIn(outcome.lines).join(' ')).toMatch(/^21 B4 A5 00( A5)+$/);
  });

  it('a short one is given up as soon as the device greets again', async () => {
    const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [answerOfPage(1)]: mishaps.cut() }) });
    expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('ended the transfer')]);
  });

  it('the first may be blank', async () => {
    const filling = diveThrough(
      new Dice('page'),
      5000,
      range(123).map(() => 2000),
    );
    const outcome = await downloadFrom(model, emulate(model, { dives: [filling] }));
    expect(outcome.answers[answerOfPage(0)].subarray(2, -2)).toEqual(new Uint8Array(512).fill(0xff));
    expect(outcome.data).toEqual([toHex(filling)]);
  });

  it('after a checkpoint only those of the new dive and the last known one come', async () => {
    let checkpoint: string | undefined;
    await downloadFrom(model, emulate(model, { dives: dives.slice(1) }), { onCheckpoint: (key) => (checkpoint = key) });
    const outcome = await downloadFrom(model, emulator, { checkpoint });
    expect(outcome.data).toEqual([data[0]]);
    expect(outcome.answers.map(toHex).join('')).not.toContain(data[2].slice(0, 32));
  });
});

it('leaves out a dive that has no end, with a warning', async () => {
  const outcome = await downloadFrom(model, emulate(model, { dives: dives.with(1, dives[1].subarray(0, 1024)) }));
  expect(outcome).toMatchObject({ data: [data[0], data[2]], warnings: [{ code: 'skipped' }], error: undefined });
});

it('delivers a dive again that was only partly written at the last download', async () => {
  let checkpoint: string | undefined;
  const earlier = emulate(model, { dives: dives.with(0, dives[0].subarray(0, 1024)) });
  const { keys } = await downloadFrom(model, earlier, { onCheckpoint: (key) => (checkpoint = key) });
  expect([keys.length, (await downloadFrom(model, emulator, { held: keys, checkpoint })).data]).toEqual([3, [data[0]]]);
});

it('finds the dives after a clock that began again, and doubts the dates before', async () => {
  const newer = diveThrough(new Dice('reset'), 5000, [2000]);
  const device = emulate(model, { dives: [newer, ...dives], deviceTime: 6000 });
  const all = await downloadFrom(model, device);
  expect(all.dives.map(({ dive }) => dive!.warnings?.length)).toEqual([undefined, 1, 1, 1]);
  expect((await downloadFrom(model, device, { fingerprint: all.dives[1].record.fingerprint })).data).toEqual([
    toHex(newer),
  ]);
});

it('has no start without the clocks', () => {
  expect(parse({ ...raw, data: dives[0] })).not.toHaveProperty('start');
});

it('gives the true greatest depth of a dive that stays short of the threshold', () => {
  const dive = parse(
    { ...raw, data: diveThrough(new Dice('pool'), 1, [1050, 1100]) },
    { density: 1000, surfacePressure: 1 },
  );
  expect(dive.maxDepth).toBeCloseTo(10_000 / 9806.65, 6);
});

describe('writing', () => {
  /** Changes the host's byte number `place` on its way. */
  const mishearing = (place: number): Emulator => {
    const device = emulate(model);
    return {
      ...device,
      connect(onAnswer) {
        const port = device.connect(onAnswer);
        let count = 0;
        return { ...port, receive: (bytes) => port.receive(count++ === place ? bytes.with(0, bytes[0] ^ 1) : bytes) };
      },
    };
  };
  const setInterval = (device: Emulator, fault?) =>
    outcomeOf(ultra.writeParameter(model, bench(device, { fault }).transport, 'interval', 20));

  it('reads a parameter back, also after a lost prompt', async () => {
    const { error, warnings } = await setInterval(emulate(model), faultsAt({ 4: mishaps.lost() }));
    expect([error, warnings[0].code]).toEqual([undefined, 'retry']);
    expect((await setInterval(mishearing(2))).error?.message).toBe('The device has 21 for "interval", not 20');
  });

  it.each([
    [Infinity, undefined],
    [100, 'The user area does not hold what was written'],
  ])('reads the user area back, with byte %d misheard', async (place, message) => {
    const { error } = await outcomeOf(ultra.writeUserArea(model, bench(mishearing(place)).transport, userArea));
    expect(error?.message).toBe(message);
  });

  it('checks its arguments before it opens the port', async () => {
    const { transport, lines } = bench(emulator);
    for (const call of [
      ultra.writeParameter(model, transport, 'averaging', 3),
      ultra.writeParameter(model, transport, 'threshold', 65_536),
      ultra.writeParameter(model, transport, 'toString' as never, 1),
      ultra.writeUserArea(model, transport, userArea.subarray(1)),
    ]) {
      expect((await outcomeOf(call)).error?.code).toBe('invalid-argument');
    }
    expect(lines).toEqual([]);
  });
});

it('lists the starts that its dives have', () => expectListedStarts('sensusultra', 'plain'));

describe('an odd dive keeps its samples', () => {
  const dive = diveThrough(new Dice('odd'), 1, [2000, 3000, 2000]);

  it('with an interval of 0', () => {
    const { samples, duration, warnings } = parse({ ...raw, data: dive.slice().fill(0, 8, 10) });
    expect([samples.length, duration, warnings?.[0]]).toEqual([3, undefined, expect.stringContaining('interval')]);
  });

  it('with its end mark inside the last', () => {
    const { samples, warnings } = parse({ ...raw, data: dive.slice(0, -2).fill(0xff, -4) });
    expect([samples.length, warnings?.[0]]).toEqual([2, expect.stringContaining('inside a sample')]);
  });
});

describeRealData('a real dump of a Sensus Ultra', () => {
  it("gives the reference's records, with the device and the dates of its handshake", async () => {
    const entries = JSON.parse(realText('corpus/manifest.json')).filter(({ family }) => family === 'sensusultra');
    const bytesOf = ({ file }) => new Uint8Array(readFileSync(realPath(`corpus/${file}`)));
    const dump = entries.find(({ kind }) => kind === 'dump');
    const handshake = /Handshake: (\w+)/.exec(dump.notes)![1];
    const clock = { deviceTime: dump.devtime, hostTime: dump.systime };
    const found = await outcomeOf(divesInDump(model, bytesOf(dump), { clock, vendorData: [handshake] }));

    expect([found.error, found.ofType('vendor')[0].data]).toEqual([undefined, fromHex(handshake)]);
    expect([found.dives.length, digest(found.dives.map(({ record }) => digest(record.data)).join())]).toEqual([
      115,
      'b02f3edf8ae6c589',
    ]);
    const known = entries.filter(({ kind }) => kind === 'dive').map((entry) => toHex(bytesOf(entry)));
    expect(found.data).toEqual(expect.arrayContaining(known));
    expect(found.dives[0].record.clock).toEqual(clock);
    expect([found.ofType('warning'), found.dives.filter(({ error }) => error)]).toEqual([[], []]);
  });
});

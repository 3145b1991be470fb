import { concat } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { divesInDump, findModel, parse, repeatLog, supports } from '../../../../src/index.js';
import { readMemory, readVersion } from '../../../../src/protocols/mares/iconhd/protocol.js';
import { bytes, fromHex, littleEndian, toHex, type Wire } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps, scripted } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { Dice } from '../../../support/dice.js';
import { againstLink, againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';
import { taggedRecord } from './object-builder.js';

const puck = findModel('Puck Pro');
/** Genius dives without the builder's greatest depth and duration, which need not agree with its samples. */
function plainObjects() {
  const device = sampleDevice('iconhd', 'objects');
  for (const dive of device.dives) dive.fill(0, 0x20, 0x24);
  return device;
}
const cable = (wire: Wire) => ({ wire, dialect: 'cable' as const });

it(
  'emits its events at the times of the trace',
  eventsAre('Puck Pro', 'ring', 'p 13ms v 3ms i 55ms 1 51ms 2 51ms 3 51ms 4 25ms f', '256ms |'),
);

it('a record of an unknown kind is handed over raw, and the others arrive', async () => {
  const { dives, model } = plainObjects();
  dives[1][0] = 7;
  const outcome = await downloadFrom(model, emulate(model, { dives }));
  expect([outcome.data, outcome.error]).toEqual([dives.map(toHex), undefined]);
  expect(outcome.dives.map(({ error }) => error?.code)).toEqual([undefined, 'data-format', undefined]);
  expect(outcome.ofType('warning')).toMatchObject([{ code: 'dive-data', message: expect.stringContaining('type 7') }]);
});

it('a link with 1.5 s of latency needs no retry', async () => {
  const { emulator, data } = sampleDevice('iconhd', 'ring');
  expect(await downloadFrom(puck, emulator, {}, { latency: 1500 })).toMatchObject({ data, warnings: [] });
});

it('answers that are all late for a while give the right bytes or an error', async () => {
  const { emulator, data } = sampleDevice('iconhd', 'ring');
  for (const delay of [3100, 4100, 7000, 9000]) {
    const late = mishaps.late(delay);
    const outcome = await downloadFrom(puck, emulator, {}, { fault: faultsAt({ 8: late, 9: late, 10: late }) });
    expect(outcome.data).toEqual(outcome.error ? data.filter((dive) => outcome.data.includes(dive)) : data);
  }
});

it('an answer may come in pieces of any size', async () => {
  const { emulator, data } = sampleDevice('iconhd', 'ring');
  for (const chunkSize of [1, 63])
    expect(await downloadFrom(puck, emulator, {}, { chunkSize })).toMatchObject({ data, warnings: [] });
});

describe('newer firmware', () => {
  it('a name that is not known is read as the model that was asked for', async () => {
    const { emulator, data } = sampleDevice('iconhd', 'ring', {}, { calledBy: 'Puck <9>' });
    expect(await downloadFrom(puck, emulator)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
  });

  it('a record with an unknown tag is passed over, and a newer version is read', () => {
    const { dives, model } = plainObjects();
    const raw = { family: 'iconhd', model: model.number, data: dives[0] };
    const newer = bytes(dives[0].subarray(0, -162), taggedRecord(new Dice('tag'), 'HEAR', 41), dives[0].subarray(-162));
    newer[3] = 3;
    const warnings = [expect.stringContaining('newer format'), expect.stringContaining('"HEAR"')];
    expect(parse({ ...raw, data: newer })).toEqual({ ...parse(raw), warnings });
  });
});

it('a Genius record with a changed byte fails its CRC, and costs only the samples from there on', () => {
  const { dives, model } = sampleDevice('iconhd', 'objects');
  const raw = { family: 'iconhd', model: model.number, data: dives[0] };
  const whole = parse(raw);
  // The third sample: a header of 200 bytes, the profile's 4, two opening records, and samples of 34.
  dives[0][200 + 4 + 58 + 138 + 2 * 34 + 8] ^= 1;
  const { samples, maxDepth, warnings } = parse(raw);
  expect([samples, maxDepth]).toEqual([whole.samples.slice(0, 2), whole.maxDepth]);
  expect(warnings![0]).toMatch(/kept only up to 10 s.*"DPRS" at offset 468 is damaged/);
});

it.each([
  [174, 73, { averageDepth: 17.4, surfaceInterval: 4380 }],
  [0, 0, {}],
  [0xffff, 0xffff, {}],
])('reads a mean depth of %i and a surface interval of %i from a ring header', (depth, interval, expected) => {
  const [data] = sampleDevice('iconhd', 'ring', { count: 1 }).dives;
  data.set(littleEndian(depth, 2), data.length - 0x58 + 0x26);
  data.set(littleEndian(interval, 2), data.length - 0x58 + 0x2c);
  const { averageDepth, surfaceInterval } = parse({ family: 'iconhd', model: puck.number, data });
  expect({ averageDepth, surfaceInterval }).toEqual(expected);
});

it('refuses an object whose announced size is past the limit', async () => {
  const { emulator, model, data } = sampleDevice('iconhd', 'objects');
  const inflate = (answer: Uint8Array) => [
    { data: toHex(answer).startsWith('41013003') ? bytes(answer.subarray(0, 7), 0x7f, answer.subarray(8)) : answer },
  ];
  const outcome = await downloadFrom(model, emulator, {}, { fault: inflate });
  expect(outcome.data).toEqual([data[0], data[2]]);
  expect(outcome.error).toMatchObject({ code: 'data-format', message: expect.stringContaining('past the limit') });
});

it('a log shorter than the time-out at the surface has no duration', () => {
  const [dive] = sampleDevice('iconhd', 'ring', { count: 1 }).dives;
  dive[dive.length - 0x5c + 4 + 0x0d] &= ~0x0c;
  expect(parse({ family: 'iconhd', model: puck.number, data: dive })).not.toHaveProperty('duration');
});

describe('dives out of a dump', () => {
  it('are there only on the models with a ring', () => {
    const names = ['Puck Pro', 'Smart Apnea', 'Genius', 'Horizon', 'Sirius'];
    expect(names.filter((name) => supports(findModel(name), 'dives-in-dump'))).toEqual(['Puck Pro', 'Smart Apnea']);
  });

  it('need a dump of the right size', async () => {
    const { error } = await outcomeOf(divesInDump(findModel('Quad'), new Uint8Array(0x20000)));
    expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('262144 or 1048576') });
  });

  it('are found on the larger flash of a Quad, which the size of the dump tells', async () => {
    const { dives, model, data } = sampleDevice('iconhd', 'ring-on-larger-flash');
    const image = new Uint8Array(0x100000).fill(0xff);
    const stored = bytes(...dives.toReversed());
    image.set(stored, 0x80000);
    image.set(littleEndian(0x80000 + stored.length, 4), 0x2001);
    expect(await outcomeOf(divesInDump(model, image))).toMatchObject({ data, error: undefined });
  });
});

describeRealData('real Mares traces', () => {
  it('the wrong port is its own error', async () => {
    const { error } = await outcomeOf(
      repeatLog(realText('traces/iconhd/quad-wrong-port-silence.log'), { model: findModel('Quad') }).events,
    );
    expect(error).toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('Mares Quad never answered'),
      hint: expect.stringContaining('clip'),
    });
  });

  it('a short read is not taken for the whole answer', async () => {
    const log = realText('traces/iconhd/puck-pro-serial-short-read.log');
    const rest = `INFO: Read: size=77, data=${'00'.repeat(76)}EA`;
    expect((await againstLog(puck, log, (wire) => readVersion(cable(wire)))).error?.message).toContain(
      'The log ends at line 9',
    );
    expect(await againstLog(puck, `${log}\n${rest}`, (wire) => readVersion(cable(wire)))).toMatchObject({
      values: [new Uint8Array(140)],
      warnings: [],
    });
  });

  it('the slow answers of a BlueLink are waited for', async () => {
    const log = realText('traces/iconhd/puck-pro-plus-ble-slow.log');
    const rest = `[58.217000] INFO: Read: size=177, data=${'00'.repeat(176)}EA`;
    const { values, warnings } = await againstLog(puck, `${log}\n${rest}`, (wire) =>
      readMemory(cable(wire), 0x2c158, 256),
    );
    expect([toHex(values[0].subarray(0, 6)), warnings]).toEqual(['000010002C00', []]);
  });

  it('the block that came twice is not stored twice', async () => {
    const exchanges = realText('traces/iconhd/ble-desync-after-timeout.log').split('data=E742').slice(-2);
    const answers = exchanges.map((text) =>
      fromHex([...text.matchAll(/Read: .*data=(\w+)/g)].map(([, data]) => data).join('')),
    );
    const device = scripted(
      115_200,
      (answer) =>
        function* () {
          yield 2;
          const logged = answers.shift();
          if (logged) answer(logged.subarray(0, 1));
          yield 8;
          if (logged) answer(logged.subarray(1));
        },
    );
    const { values, error } = await againstLink(puck, bench(device).transport, (wire) =>
      concat(readMemory(cable(wire), 0x28f70, 128), readMemory(cable(wire), 0x28ef0, 128)),
    );
    expect([values.length, error?.code]).toEqual([1, 'protocol']);
  });
});

it('over BLE, under verify, a doubled packet does not make up for a lost one', async () => {
  const { model, emulator, data } = sampleDevice('iconhd', 'ring-over-ble');
  const { answers } = await downloadFrom(model, emulator, { verify: true });
  const within = toHex(answers.find((packet) => packet.length === 20 && data[1].includes(toHex(packet)))!);
  const place = answers.findIndex((packet) => toHex(packet) === within);
  const fault = faultsAt({ [place]: mishaps.doubled(), [place + 1]: mishaps.lost() });
  const outcome = await downloadFrom(model, emulator, { verify: true }, { fault });
  expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('two readings differ')]);
});

it('a changed bit in the length of a dive does not end a download that will be recorded', async () => {
  const { model, emulator, data, dives } = sampleDevice('iconhd', 'ring');
  let isHit = false;
  const fault = (answer: Uint8Array) => {
    const at = isHit ? -1 : Buffer.from(answer).indexOf(dives[1].subarray(0, 8));
    isHit ||= at >= 0;
    return [{ data: answer.map((value, offset) => (offset === at ? value ^ 1 : value)) }];
  };
  const outcome = await downloadFrom(model, emulator, { onCheckpoint() {} }, { fault });
  expect([isHit, outcome.data, outcome.warnings]).toEqual([true, data, []]);
});

it('a Puck Pro Ultra that is opened as a Puck Pro is spoken to as what it is', async () => {
  const { emulator, data } = sampleDevice('iconhd', 'whole-packets', { model: findModel('Puck Pro Ultra') });
  expect(await downloadFrom(puck, emulator)).toMatchObject({ data, warnings: [], error: undefined });
});

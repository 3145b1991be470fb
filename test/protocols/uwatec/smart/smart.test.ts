import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { divesInDump, dump, findModel, parse } from '../../../../src/index.js';
import { framingFor } from '../../../../src/protocols/uwatec/smart/framing.js';
import { smart } from '../../../../src/protocols/uwatec/smart/index.js';
import * as uwatec from '../../../../src/protocols/uwatec/smart/protocol.js';
import { bytes, fromHex, step, steps, toHex, type Wire } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put, range } from '../../../support/building.js';
import { againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { expectListedStarts } from '../common/listing.js';
import { sealed } from './builder.js';

const [g2, smartZ] = ['G2', 'Smart Z'].map((name) => findModel(name));
/** Over BLE, the answers before the stream's first packet. */
const GREETING = 7;
const overBle = (dives: Uint8Array[], options = {}) => emulate(g2, { dives, transport: 'ble', ...options });
const streamsIn = (lines: string[]) => writesIn(lines).flatMap((sent) => /^09C4(.{8})/.exec(sent)?.[1] ?? []);
const stampIn = (dive: Uint8Array) => toHex(dive.subarray(8, 12));

it(
  'emits its events at the times of the trace',
  eventsAre('G2', 'over-ble', 'p 9ms (ci) 42ms 3 32ms 2 30ms (1f)', '120ms |'),
);

it.each([
  ['HUD', ['G2 HUD']],
  ['A2', ['Aladin A2']],
  ['Galileo 3', ['G3']],
  ['g2', ['G2', 'G2 Console']],
  ['G2 TEK', ['G2 TEK']],
  ['Luna 2.0', ['Luna 2.0']],
  ['Aladin', ['Aladin Sport Matrix', 'Aladin H Matrix']],
  ['Aladin Smart Com', ['Smart Com']],
  ['Luna 220', []],
  ['Galaxy A2', []],
])('takes the name %s for %j', (name, products) => {
  expect(smart.models.filter(({ advertises }) => advertises?.test(name)).map(({ product }) => product)).toEqual(
    products,
  );
});

it('speaks to an IrDA model in the same way over a serial bridge', async () => {
  const { emulator, data } = sampleDevice('smart', 'over-irda');
  const [direct, bridged] = [
    await downloadFrom(smartZ, emulator),
    await downloadFrom(smartZ, { ...emulator, kind: 'serial' }),
  ];
  expect([bridged.data, writesIn(bridged.lines)]).toEqual([data, writesIn(direct.lines)]);
});

it.each(['over-irda', 'over-serial'])('gives the same dives %s however they are split', async (name) => {
  const { model, emulator, data } = sampleDevice('smart', name);
  for (const chunkSize of [1, 5, 32])
    expect(await downloadFrom(model, emulator, {}, { chunkSize })).toMatchObject({ data, warnings: [] });
});

it('delivers an old dive that the caller no longer holds', async () => {
  const { emulator, data } = sampleDevice('smart', 'over-hid');
  const { keys } = await downloadFrom(g2, emulator);
  expect((await downloadFrom(g2, emulator, { held: [keys[0], keys[2]] })).data).toEqual([data[1]]);
});

it('takes a model number that equals the hardware number, even after a lost answer', async () => {
  const model = { ...g2, number: 2 };
  const { dives, data } = sampleDevice('smart', 'over-ble');
  const emulator = emulate(model, { dives, transport: 'ble', firmware: 2 });
  for (const place of range(3)) {
    const outcome = await downloadFrom(g2, emulator, {}, { fault: faultsAt({ [place]: mishaps.lost() }) });
    expect([outcome.data, outcome.ofType('devinfo')[0].model]).toEqual([data, 2]);
  }
});

describe('a stream on a bad line', () => {
  const { dives, data, emulator } = sampleDevice('smart', 'over-ble');
  const [newest, middle, oldest] = dives;
  const packetAt = (offset: number) => GREETING + Math.floor(offset / 19);

  it('is asked for again from the last sound dive', async () => {
    const fault = faultsAt({ [packetAt(oldest.length + middle.length + 60)]: mishaps.lost() });
    const outcome = await downloadFrom(g2, emulator, {}, { fault });
    expect([outcome.data, streamsIn(outcome.lines)]).toEqual([data, ['00000000', stampIn(middle)]]);
  });

  it.each(['over-irda', 'over-serial', 'over-hid', 'over-ble'])(
    'lets no doubled piece make up for a lost one under verify %s',
    async (name) => {
      const device = sampleDevice('smart', name, { count: 2 });
      const { answers } = await downloadFrom(device.model, device.emulator);
      const last = range(7).map((back) => answers.length - 1 - back);
      for (const lost of last) {
        for (const doubled of last.filter((place) => place !== lost)) {
          const fault = faultsAt({ [lost]: mishaps.lost(), [doubled]: mishaps.doubled() });
          const outcome = await downloadFrom(device.model, device.emulator, { verify: true }, { fault });
          expect([outcome.data, outcome.error], `${lost} and ${doubled}`).toEqual([device.data, undefined]);
        }
      }
    },
  );

  it('lets none do so without verify, once the line has failed', async () => {
    const { length } = (await downloadFrom(g2, emulator, {}, { fault: faultsAt({ 0: mishaps.lost() }) })).answers;
    const fault = faultsAt({ 0: mishaps.lost(), [length - 6]: mishaps.doubled(), [length - 3]: mishaps.lost() });
    expect(await downloadFrom(g2, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
  });

  it('runs out before the retry, however long it is', async () => {
    const long = sampleDevice('smart', 'over-serial', { count: 4, samples: 600 });
    const link = { baudRate: 1200, fault: faultsAt({ 22: mishaps.changed() }) };
    const outcome = await downloadFrom(long.model, long.emulator, {}, link);
    expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([long.data, ['retry', 'discarded']]);
  });

  it('survives more faults than it has retries, as long as dives arrive', async () => {
    const many = sampleDevice('smart', 'over-ble', { count: 12 });
    let packets = 0;
    const fault = (packet: Uint8Array) =>
      (packets = packet.length === 5 ? 0 : packets + 1) === 22 ? [] : [{ data: packet }];
    const outcome = await downloadFrom(g2, many.emulator, {}, { fault });
    expect([outcome.data, streamsIn(outcome.lines).length > 6]).toEqual([many.data, true]);
  });

  describe('with a gap as long as a dive', () => {
    const even = dives.map((dive, place) => sealed(bytes(dive.subarray(0, 19 * 6)), 1000 - place));
    const gapFrom = (first: number) =>
      faultsAt(Object.fromEntries(range(6).map((n) => [GREETING + first + n, mishaps.lost()])));

    it('still gets the dive that fell in it', async () => {
      const outcome = await downloadFrom(g2, overBle(even), {}, { fault: gapFrom(6) });
      expect([outcome.data, outcome.error]).toEqual([even.map(toHex), undefined]);
    });

    it('follows a spliced dive with the sound one, and says so', async () => {
      const outcome = await downloadFrom(g2, overBle(even), {}, { fault: gapFrom(3) });
      expect(outcome.data).toEqual(expect.arrayContaining(even.map(toHex)));
      expect(outcome.ofType('warning').map(({ message }) => message)).toContainEqual(
        expect.stringContaining('came again'),
      );
    });
  });

  it('gives a dump with every byte once', async () => {
    for (const mishap of [mishaps.lost(), mishaps.doubled()]) {
      const { transport } = bench(emulator, { fault: faultsAt({ [packetAt(oldest.length + 60)]: mishap }) });
      expect((await outcomeOf(dump(g2, transport))).ofType('memory')[0].data).toEqual(bytes(oldest, middle, newest));
    }
  });
});

describe('an odd log', () => {
  const { dives, data } = sampleDevice('smart', 'over-ble');
  const [newest, middle, oldest] = dives;

  it.each([
    ['a marker', [0xa5, 0xa5, 0x5a, 0x5a], 2],
    ['equal packets', new Uint8Array(60), 1],
  ])('keeps a dive whole that has %s in it', async (_, content, streams) => {
    const odd = [newest, put(middle.slice(), { 20: content }), oldest];
    const outcome = await downloadFrom(g2, overBle(odd));
    expect([outcome.data, outcome.warnings, streamsIn(outcome.lines).length]).toEqual([odd.map(toHex), [], streams]);
  });

  it('does not call two dives of one length and start damaged', async () => {
    const twins = [put(oldest.slice(), { 20: oldest[20] ^ 1 }), oldest];
    const { data, ofType } = await downloadFrom(g2, overBle(twins));
    expect([data, ofType('warning').filter(({ message }) => /again/.test(message))]).toEqual([twins.map(toHex), []]);
  });

  it('gives all its dives around stray bytes, and the start of a dive that is cut', async () => {
    const memory = bytes([1, 2, 3], oldest, [4, 5], middle.subarray(0, 110), newest);
    const outcome = await downloadFrom(g2, overBle([], { memory }));
    expect([outcome.data, outcome.error]).toEqual([[data[0], data[1].slice(0, 220), data[2]], undefined]);
    expect(outcome.warnings.map(({ message }) => message.split(': ')[1])).toEqual(['010203', '0405']);
    expect(outcome.dives[1].dive!.warnings).toContain(`It should have ${middle.length} bytes, but has 110`);
  });
});

describe('an odd device', () => {
  const { dives, data, emulator } = sampleDevice('smart', 'over-ble');
  /** Changes the packets that answer one command. */
  const answering = (code: number, change: (packets: Uint8Array[]) => Uint8Array[]): typeof emulator => ({
    ...emulator,
    connect(onAnswer) {
      const packets: Uint8Array[] = [];
      const port = emulator.connect((packet) => packets.push(packet));
      const receive = (command: Uint8Array) => {
        port.receive(command);
        (command[1] === code ? change(packets.splice(0)) : packets.splice(0)).forEach((packet) => onAnswer(packet));
      };
      return { ...port, receive };
    },
  });

  it.each([
    ['fills up its last packet', (packets) => packets.with(-1, bytes(packets.at(-1), 0, 0))],
    ['sends a packet too many', (packets) => packets.with(-1, bytes(packets.at(-1), 0)).concat(bytes(1, 0))],
  ])('that %s has only its last dive read twice', async (_, change) => {
    const outcome = await downloadFrom(g2, answering(uwatec.COMMAND.dives, change));
    expect([outcome.data, outcome.error]).toEqual([data, undefined]);
    expect(streamsIn(outcome.lines)).toEqual(['00000000', stampIn(dives[1])]);
  });

  it.each(['size', 'dives'] as const)('may send packets without data among its answer for the %s', async (command) => {
    const idling = (packets: Uint8Array[]) => packets.flatMap((packet) => [...range(20).map(() => bytes(0)), packet]);
    expect(await downloadFrom(g2, answering(uwatec.COMMAND[command], idling))).toMatchObject({ data, warnings: [] });
  });

  it.each(['hardware', 'firmware'] as const)('need not tell its %s number', async (command) => {
    const outcome = await downloadFrom(
      g2,
      answering(uwatec.COMMAND[command], () => []),
    );
    expect([outcome.data, outcome.warnings.at(-1).code]).toEqual([data, 'odd-device']);
  });
});

it('does not record a log as empty on one changed answer', async () => {
  const { emulator, data } = sampleDevice('smart', 'over-ble');
  const fault = faultsAt({ [GREETING - 2]: () => [{ data: bytes(4, 0, 0, 0, 0) }] });
  expect((await downloadFrom(g2, emulator, { onCheckpoint: () => undefined }, { fault })).data).toEqual(data);
});

it.each(['over-irda', 'over-ble'])('lists the starts that its dives have %s', (name) =>
  expectListedStarts('smart', name),
);

describe('the parser', () => {
  const [dive] = sampleDevice('smart', 'over-hid', { count: 1 }).dives;
  // One minute, to 1 m.
  const header = put(dive.slice(0, 84), { 22: [100, 0], 26: [1, 0], 68: [0, 0, 0, 0] });
  const parsedWith = (profile: string, model = g2.number, options = {}) =>
    parse({ family: 'smart', model, data: sealed(bytes(header, fromHex(`F101F4${profile}`)), 1000) }, options);
  const AIR = `FB10201500${'00'.repeat(12)}`;

  it.each([
    ['FC', 'The profile ends at offset 88, in a code that is not known'],
    ['F101', 'The profile breaks off at offset 88'],
    ['FB032015', 'The description of gas 1 is too short to read'],
  ])('keeps the samples before %s', (ending, warning) => {
    const { samples, warnings } = parsedWith(`32${ending}`);
    expect([samples.map(({ depth }) => depth), warnings]).toEqual([[0, 1], [warning]]);
  });

  it('goes on past a switch to a gas that is not there', () => {
    const { samples, warnings } = parsedWith(`F9303232${AIR}`);
    expect([samples.map(({ gas }) => gas), warnings?.length]).toEqual([[0, undefined, undefined], 1]);
  });

  it("reads an unknown model's dive as a G2's", () => {
    expect(parsedWith('32', 0x7f)).toEqual({
      ...parsedWith('32'),
      warnings: [expect.stringContaining('127 is not known')],
    });
  });

  it('takes another density', () => {
    expect(parsedWith('32', g2.number, { density: 1250 }).samples[1].depth).toBeCloseTo(0.8);
  });
});

describe('a dump', () => {
  const { dives, data } = sampleDevice('smart', 'over-hid');
  const memory = bytes(...dives.toReversed());

  it('gives its dives without a context', async () => {
    expect(await outcomeOf(divesInDump(g2, memory))).toMatchObject({ data, warnings: [], error: undefined });
  });

  it('gives its dives around bytes that belong to none', async () => {
    const outcome = await outcomeOf(divesInDump(g2, bytes([1, 2, 3], memory)));
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'skipped' }], error: undefined });
  });

  it('is refused if it has bytes and no dive', async () => {
    const { error } = await outcomeOf(divesInDump(g2, new Uint8Array(2048)));
    expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('2048 bytes hold no dive') });
  });
});

describeRealData('real Uwatec data', () => {
  it('each real dive comes out of a dump as it went in', async () => {
    const entries = JSON.parse(realText('corpus/manifest.json')).filter(({ family }) => family === 'smart');
    expect(entries).not.toEqual([]);
    for (const number of new Set(entries.map(({ model }) => model))) {
      const dives = entries
        .filter(({ model }) => model === number)
        .map(({ file }) => readFileSync(realPath(`corpus/${file}`)));
      const model = smart.models.find((each) => each.number === number)!;
      const { data, error } = await outcomeOf(divesInDump(model, bytes(...dives)));
      expect([data, error]).toEqual([dives.map(toHex).reverse(), undefined]);
    }
  });

  const channelOf = (wire: Wire, model = g2) => ({ wire, framing: framingFor(model, wire.link.kind) });

  it('a G2 HUD gives its serial number and clock', async () => {
    const { values, error } = await againstLog(
      g2,
      realText('traces/smart/g2-hud-ble-serial-clock.log'),
      (wire) =>
        steps<number>(function* (emit) {
          emit(yield* step(uwatec.readSerial(channelOf(wire))));
          emit(yield* step(uwatec.readClock(channelOf(wire))));
        }),
      'ble',
    );
    expect([values, error]).toEqual([[0x044aaac7, 0x6357fc88], undefined]);
  });

  it('an Aladin Sport Matrix introduces itself and starts its stream', async () => {
    const { values, error } = await againstLog(
      g2,
      realText('traces/smart/aladin-sport-matrix-ble.log'),
      (wire) =>
        steps<number | string>(function* (emit) {
          const channel = channelOf(wire);
          yield* step(uwatec.openLine(wire));
          emit(yield* step(uwatec.readByte(channel, 'model')));
          emit(yield* step(uwatec.readSerial(channel)));
          emit(yield* step(uwatec.readClock(channel)));
          emit(yield* step(uwatec.readSize(channel, 0)));
          yield* step(uwatec.requestDives(channel, 0, 17_001));
          emit(toHex(yield* step(uwatec.readPiece(channel, 17_001))).slice(0, 24));
        }),
      'ble',
    );
    expect([values, error]).toEqual([[0x17, 0x03c189ee, 0x4a300f80, 17_001, 'A5A55A5ADE0200002C995148'], undefined]);
  });

  it.each([
    [0, 0, 0x0ff9dc],
    [1, 0x4d20eb4c, 0x0bfe],
    [2, 0x45c8d5f8, 792_406],
    [3, 0x480fd820, 531_852],
    [4, 0x4a43e654, 270_846],
  ])('slow search %i needs no retry', async (index, stamp, size) => {
    const log = realText('traces/smart/slow-size-answers.log').split('...\n')[index];
    const outcome = await againstLog(
      smartZ,
      log,
      (wire) =>
        steps<number>(function* (emit) {
          emit(yield* step(uwatec.readSize(channelOf(wire, smartZ), stamp)));
          yield* step(uwatec.requestDives(channelOf(wire, smartZ), stamp, size));
        }),
      'irda',
    );
    expect(outcome).toEqual({ values: [size], warnings: [], error: undefined });
  });

  it.each([
    ['irda', smartZ],
    ['usbhid', g2],
    ['ble', g2],
  ] as const)('real dives come over %s in one stream, with no second reading', async (transport, model) => {
    const files = readdirSync(realPath('corpus/dives/smart')).filter((name) => name.endsWith('.bin'));
    const dives = files.map((name) => readFileSync(realPath(`corpus/dives/smart/${name}`)));
    const device = emulate(model, { memory: bytes(...dives), transport });
    const { data, answers } = await downloadFrom(model, device, { order: 'arrival' });
    expect(data).toEqual(dives.map(toHex));
    expect(bytes(...answers).length).toBeLessThan(1.1 * bytes(...dives).length);
  });
});

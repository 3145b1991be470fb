import { describe, expect, it } from 'vitest';
import { download, dump, findModel, parse, repeatLog, replay } from '../../../../src/index.js';
import { COMMAND, decode, encode, FLAG } from '../../../../src/protocols/oceanic/i330r/packet.js';
import { TABLE_CRC } from '../../../../src/protocols/oceanic/i330r/protocol.js';
import { isFilled } from '../../../../src/streams/bytes/bytes.js';
import { DUMMY_ACCESS_CODE } from '../../../../src/streams/wire/control.js';
import { bytes, fromHex, toHex, withChecksum } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le32, put, range } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const i330r = findModel('i330R');
const [PIN, CODE] = ['908172', 'A7C3E19B5D4F86B2F0D9C8E7A6B5943D'];
const { emulator, dives, data } = sampleDevice(
  'i330r',
  'console-modes',
  { model: i330r, count: 2 },
  { pin: PIN, accessCode: fromHex(CODE) },
);

/** Downloads with a user who enters these PINs in turn. */
async function pairing(pins: string[], link = {}) {
  const seen = { asked: 0, kept: [] as string[] };
  const desk = { pin: () => Promise.resolve(pins[seen.asked++]), onAccessCode: (code: string) => seen.kept.push(code) };
  return { ...(await downloadFrom(i330r, emulator, {}, { ...desk, ...link })), ...seen };
}

/** Downloads from a device that answers a command with other data. */
function withAnswer(command: number, change: (data: Uint8Array) => Uint8Array) {
  let held: Uint8Array = bytes();
  const fault = (answer: Uint8Array) => {
    const packet = decode(answer)!;
    if (packet.command !== command) return [{ data: answer }];
    if (packet.flag === FLAG.data) return ((held = bytes(held, packet.payload)), []);
    const changed = change(held);
    held = bytes();
    return [
      ...[changed.subarray(0, 200), changed.subarray(200)].map((part) => encode(FLAG.data, command, part)),
      answer,
    ].map((data) => ({ data }));
  };
  return pairing([PIN], { fault });
}

const withFlashMap = (values) =>
  withAnswer(COMMAND.flashMap, (map) => withChecksum(TABLE_CRC, put(map.slice(0, -2), values)));

it(
  'emits its events at the times of the trace',
  eventsAre('i330R', 'list', 'p 65ms i 1046ms 1 348ms 2 697ms (f3)', '2160ms |'),
);

describe('the PIN', () => {
  it('the PIN is traded for an access code, which saves asking again', async () => {
    expect(await pairing([PIN])).toMatchObject({ data, error: undefined, asked: 1, kept: [CODE] });
    expect(await pairing([], { accessCode: CODE })).toMatchObject({ data, error: undefined, asked: 0, kept: [] });
  });

  it('without a way to ask, the error says that a PIN is needed', async () => {
    expect((await pairing([], { pin: undefined })).error).toMatchObject({
      code: 'no-access',
      message: expect.stringContaining('A PIN is needed'),
      hint: expect.stringContaining('"pin"'),
    });
  });

  it.each(['90817x', '908 172', '9081726', '-90817'])('the PIN "%s" is neither sent nor logged', async (pin) => {
    const { error, lines } = await pairing([pin]);
    expect(error).toMatchObject({ code: 'invalid-argument', message: expect.stringContaining('digits only') });
    expect(writesIn(lines).filter((packet) => packet.slice(4, 6) === 'FB')).toEqual([]);
    expect(lines.join('\n')).not.toContain(pin);
  });

  it('a wrong PIN is asked for again, three times in all', async () => {
    expect(await pairing(['1', '2', PIN])).toMatchObject({ data, error: undefined, asked: 3, kept: [CODE] });
    expect(await pairing(['1', '2', '3', PIN])).toMatchObject({
      error: { code: 'no-access', message: 'The device refused the PIN 3 times' },
      asked: 3,
      kept: [],
    });
  });
});

describe('pairing', () => {
  it('replaces an access code that the device no longer takes', async () => {
    expect(await pairing([PIN], { accessCode: '11'.repeat(16) })).toMatchObject({ data, asked: 1, kept: [CODE] });
  });

  it('refuses an access code of the wrong length before it writes', async () => {
    const { error, lines } = await pairing([PIN], { accessCode: CODE.slice(2) });
    expect([error?.code, error?.message, writesIn(lines)]).toEqual([
      'invalid-argument',
      'The access code has 15 bytes, not 16',
      [],
    ]);
  });

  it('pads a short PIN with zeros in front', async () => {
    const device = emulate(i330r, { dives, pin: '000172' });
    expect((await downloadFrom(i330r, device, {}, { pin: () => '172' })).data).toEqual(data);
  });

  it('asks only once when it reconnects', async () => {
    let asked = 0;
    const link = { pin: () => (asked++, PIN), fault: faultsAt({ 20: mishaps.disconnect() }) };
    expect([(await downloadFrom(i330r, emulator, { reconnect: 1 }, link)).data, asked]).toEqual([data, 1]);
  });
});

describe('a trace', () => {
  const OLD_CODE = '6E7F8A9BACBDCEDFE1F2A3B4C5D6E7F8';
  const piecesOf = (hex: string) => range(hex.length / 2 - 3).map((at) => hex.slice(2 * at, 2 * at + 8));
  const secrets = [PIN, ...[CODE, OLD_CODE, '090008010702', toHex(new TextEncoder().encode(PIN))].flatMap(piecesOf)];

  async function expectNoSecretAndReplay({ lines, events, error }: Awaited<ReturnType<typeof pairing>>, what = '') {
    const log = lines.join('\n');
    const told = log + JSON.stringify(events.filter(({ type }) => type === 'warning'));
    expect([error, secrets.filter((secret) => told.includes(secret))], what).toEqual([undefined, []]);
    const replayed = await outcomeOf(repeatLog(log, { strict: true }).events);
    expect([replayed.data, replayed.error], what).toEqual([data, undefined]);
  }

  it('holds the dummies, with right checksums, and replays', async () => {
    const real = await pairing([PIN]);
    const dummy = await downloadFrom(i330r, emulate(i330r, { dives }));
    expect(real.lines).toEqual(dummy.lines);
    expect(real.lines.join('\n')).toContain(toHex(DUMMY_ACCESS_CODE));
    await expectNoSecretAndReplay(real);
  });

  it('holds no stored code, good or refused, and no wrong PIN', async () => {
    await expectNoSecretAndReplay(await pairing([], { accessCode: CODE }));
    await expectNoSecretAndReplay(await pairing(['908171', PIN], { accessCode: OLD_CODE }));
  });

  it('does not quote a stored code that is mistyped', async () => {
    const { error, lines } = await pairing([], { accessCode: `${CODE} ` });
    expect([error?.code, lines.join().includes(CODE)]).toEqual(['invalid-argument', false]);
  });

  it.each(
    Object.entries({
      lost: mishaps.lost(),
      cut: mishaps.cut(),
      'behind noise': mishaps.noise(),
      doubled: mishaps.doubled(),
      changed: mishaps.changed(),
      'late, within the quiet': mishaps.late(3100),
      'late, after the retry': mishaps.late(3400),
      'late, after two retries': mishaps.late(6700),
      'without its header': (answer: Uint8Array) => [{ data: answer.subarray(5) }],
      'in two pieces': (answer: Uint8Array) => [{ data: answer.subarray(0, 6) }, { data: answer.subarray(6) }],
      'under another command': (answer: Uint8Array) => [{ data: encode(answer[1], 0xf3, answer.subarray(5)) }],
    }),
  )('holds no secret and replays when a packet of the pairing is %s', async (_, mishap) => {
    for (const place of range(9))
      await expectNoSecretAndReplay(await pairing([PIN], { fault: faultsAt({ [place]: mishap }) }), `at ${place}`);
  });
});

describe('reading', () => {
  it('under verify, sees through a doubled packet that makes up for a lost one', async () => {
    const device = sampleDevice('i330r', 'list');
    const { answers } = await downloadFrom(i330r, device.emulator, { verify: true });
    const at = answers.findIndex((answer) => toHex(answer).includes(device.data[0].slice(2000, 2016)));
    const fault = faultsAt({ [at]: mishaps.doubled(), [at + 3]: mishaps.lost() });
    const outcome = await downloadFrom(i330r, device.emulator, { verify: true }, { fault });
    expect(outcome).toMatchObject({
      data: device.data,
      warnings: [{ message: expect.stringContaining('two readings differ') }],
    });
  });

  it('sees through that without verify, once the line has shown a fault', async () => {
    const device = sampleDevice('i330r', 'list');
    const early = { 0: mishaps.lost() };
    const { answers } = await downloadFrom(i330r, device.emulator, {}, { fault: faultsAt(early) });
    const at = answers.findIndex((answer) => toHex(answer).includes(device.data[0].slice(2000, 2016)));
    const fault = faultsAt({ ...early, [at]: mishaps.doubled(), [at + 3]: mishaps.lost() });
    const { data, warnings } = await downloadFrom(i330r, device.emulator, {}, { fault });
    expect([data, warnings.at(-1).message]).toEqual([device.data, expect.stringContaining('two readings differ')]);
  });

  it('delivers a dive whose samples are all alike', async () => {
    const [dive] = sampleDevice('i330r', 'list').dives;
    for (const place of range(100)) dive.copyWithin(160 + 16 * place, 144, 160);
    expect(await downloadFrom(i330r, emulate(i330r, { dives: [dive] }))).toMatchObject({
      data: [toHex(dive)],
      warnings: [],
    });
  });

  it('finds the same dives in a dump', async () => {
    const { ofType } = await outcomeOf(dump(i330r, bench(emulator, { accessCode: CODE }).transport));
    const memory = ofType('memory')[0].data;
    expect(isFilled(memory, 0xff, 0, 0x102000)).toBe(true);
    expect((await downloadFrom(i330r, emulate(i330r, { memory }))).data).toEqual(data);
  });

  it('goes by the model that the device names', async () => {
    const device = sampleDevice('i330r', 'dsx-modes', { count: 2 });
    expect(await downloadFrom(i330r, device.emulator)).toMatchObject({ data: device.data, warnings: [] });
  });
});

describe('new firmware', () => {
  const warned = { data, error: undefined, warnings: [{ code: 'unknown-device' }] };

  it('reads an unknown model as an i330R', async () => {
    const outcome = await withAnswer(COMMAND.wake, (id) => put(id, { 13: 0x5a }));
    expect(outcome).toMatchObject(warned);
    expect(outcome.dives[0].dive).toMatchObject({
      samples: parse({ family: 'i330r', model: i330r.number, data: dives[0] }).samples,
      warnings: [expect.stringContaining('18266 is not known')],
    });
  });

  it('takes a longer id or table', async () => {
    expect(await withAnswer(COMMAND.wake, (id) => bytes(id, 1, 2))).toMatchObject(warned);
    expect(await withAnswer(COMMAND.calibration, (table) => withChecksum(TABLE_CRC, bytes(table, 1, 2)))).toMatchObject(
      warned,
    );
  });

  it('follows a flash map with other areas, unless they cannot be', async () => {
    expect(await withFlashMap({ 0x54: le32(0x107fff) })).toMatchObject(warned);
    expect((await withFlashMap({ 0x70: new Uint8Array(8) })).error).toMatchObject({
      code: 'data-format',
      message: expect.stringContaining('profiles from 0x0 to 0x1'),
    });
  });
});

describe('parsing', () => {
  const parsed = (values) =>
    parse({
      family: 'i330r',
      model: i330r.number,
      data: put(dives[1].slice(), values),
      downloadedAt: '2026-01-01T00:00:00.000Z',
    });

  it('does not move an early year into this decade', () => {
    expect(parsed({ 3: [13, 7, 2, 1, 5] }).start).toEqual({ wallTime: '2005-01-02T13:07:00' });
  });

  it('keeps the samples of an unknown mode', () => {
    // The greatest depth of its samples, 116.1 feet.
    const footer = { [dives[1].length - 38]: [0x89, 0x04] };
    expect(parsed({ 2: 7, ...footer })).toMatchObject({
      samples: parsed({}).samples,
      warnings: ['The dive mode 7 is not known'],
    });
  });

  it('gives no samples when their interval is 0', () => {
    expect(parsed({ [64 + 36]: 0 })).toMatchObject({
      samples: [],
      warnings: [expect.stringContaining('interval is 0')],
    });
  });
});

describeRealData('a real i330R trace', () => {
  it('the device shows a PIN, and the host has none to give', async () => {
    const { error, warnings } = await outcomeOf(
      download(i330r, replay(realText('traces/i330r/ble-pin-request.log'), { kind: 'ble' })),
    );
    expect([error?.code, error?.message, warnings]).toEqual([
      'no-access',
      expect.stringContaining('A PIN is needed'),
      [],
    ]);
  });
});

it.each([
  [372, 372],
  [0, 960],
  [0xffff, 960],
])("a DSX's dive with %i s in its footer and 960 s of samples lasts %i s", (stored, duration) => {
  const header = put(new Uint8Array(768), { 3: [10, 30, 1, 6, 26], 45: 1, 548: 60 });
  const samples = range(16).map((place) => put(new Uint8Array(32), { 0: 0x10, 2: place < 6 ? 250 : 0 }));
  const footer = put(new Uint8Array(64), { 8: [stored & 0xff, stored >> 8, 250] });
  const record = { family: 'i330r', model: findModel('DSX').number, data: bytes(header, ...samples, footer) };
  expect(parse(record).duration).toBe(duration);
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findModel, listDives, timesync } from '../../../../src/index.js';
import { Conversation } from '../../../../src/protocols/suunto/eonsteel/conversation.js';
import { eonsteel } from '../../../../src/protocols/suunto/eonsteel/index.js';
import { report } from '../../../../src/protocols/suunto/eonsteel/messages.js';
import { readIdentity } from '../../../../src/protocols/suunto/eonsteel/protocol.js';
import { bytes, fromAscii, toHex, u16le } from '../../../../src/driver/index.js';
import { emulate, faultsAt, habits, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le32, put, range } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { againstLink } from '../../../support/fragments.js';
import { NEW_TIME } from '../../../support/kit.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const model = findModel('EON Steel');
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const openings = ({ lines }) => writesIn(lines).filter((request) => request.startsWith('1000', 4)).length;
/** Changes the payload of each answer to a command. It must fit one report. */
const answersTo = (command: number, change: (payload: Uint8Array) => Uint8Array) => (answer: Uint8Array) => {
  if (u16le(answer, 2) !== command) return [{ data: answer }];
  const payload = change(answer.slice(14, 2 + answer[1]));
  return [{ data: report(bytes(answer.subarray(2, 10), le32(payload.length), payload)) }];
};
const holding = (file: Uint8Array, options = {}) => {
  const dive = bytes(le32(0x60000000), file);
  return { data: [toHex(dive)], emulator: emulate(model, { dives: [dive], ...options }) };
};

it(
  'emits its events at the times of the trace',
  eventsAre('EON Steel', 'over-usb', 'p 2ms i 45ms 1 32ms 2 30ms f 2ms 3', '116ms |'),
);

describe('the transports', () => {
  it('each model lists its transports and USB ids', () => {
    expect(eonsteel.models.map(({ product, transports, usbId }) => [product, transports, usbId])).toEqual(
      Object.entries({ 'EON Steel': 0x30, 'EON Core': 0x33, D5: 0x35, 'EON Steel Black': 0x36 }).map(
        ([product, productId]) => [product, ['usbhid', 'ble'], { vendorId: 0x1493, productId }],
      ),
    );
  });

  it('a serial port is refused before any I/O', async () => {
    const { error, lines } = await downloadFrom(findModel('EON Core'), emulate(findModel('Petrel 2')));
    expect([error, lines]).toMatchObject([{ code: 'unsupported', hint: expect.stringContaining('USB HID') }, []]);
  });
});

it.each(eonsteel.models)('$name alone matches the name that it advertises', (each) => {
  const name = `${emulate(each, { transport: 'ble' }).advertisedName} 1729101043`;
  expect(eonsteel.models.filter(({ advertises }) => advertises!.test(name))).toEqual([each]);
});

describe('reports, which are not numbered', () => {
  it('a doubled one does not make up for a lost one', async () => {
    const { emulator, data } = holding(new Dice('reports').bytes(600));
    const fault = faultsAt({ 8: mishaps.doubled(), 11: mishaps.lost() });
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('two readings differ')]);
  });

  it('a doubled one does not displace the last of an answer that fills its reports', async () => {
    const { emulator, data } = holding(new Dice('full reports').bytes(10 * 62 - 20));
    const clean = await downloadFrom(model, emulator);
    expect([clean.data, clean.warnings]).toEqual([data, []]);
    for (const place of range(clean.answers.length)) {
      const fault = faultsAt({ [place]: mishaps.doubled() });
      expect((await downloadFrom(model, emulator, {}, { fault })).data, `at ${place}`).toEqual(data);
    }
  });

  it('a file may truly repeat itself, and is read once', async () => {
    const { emulator, data } = holding(new Uint8Array(9000).fill(7));
    const outcome = await downloadFrom(model, emulator);
    expect(outcome).toMatchObject({ data, warnings: [], error: undefined });
    expect(openings(outcome)).toBe(1);
  });

  it('the first of an answer need not be full', async () => {
    const { emulator, data } = holding(bytes(1, 2, 3));
    const fault = (answer: Uint8Array) =>
      [answer.subarray(2, 14), answer.subarray(14, 2 + answer[1])].map((content) => ({ data: report(content) }));
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [], error: undefined });
  });
});

it.each([
  ['ahead of', habits.spareBefore()],
  ['behind', habits.spareBehind()],
])('over BLE, a spare byte %s each answer is passed over', async (_, having) => {
  const { emulator, data } = sampleDevice('eonsteel', 'over-ble');
  expect(await downloadFrom(model, having(emulator))).toMatchObject({ data, warnings: [], error: undefined });
});

it('lists each dive with its start', async () => {
  const { emulator } = sampleDevice('eonsteel', 'over-usb');
  const listed = await listDives(model, bench(emulator).transport);
  const { dives } = await downloadFrom(model, emulator);
  expect(listed.map(({ start }) => start)).toEqual(dives.map(({ dive }) => dive!.start ?? 'a start'));
});

describe('the directory', () => {
  it('a foreign file is left out with a warning', async () => {
    const { emulator, data } = sampleDevice('eonsteel', 'over-usb', {}, { otherNames: ['INDEX.DAT'] });
    const outcome = await downloadFrom(model, emulator);
    expect([outcome.data, codesOf(outcome), outcome.error]).toEqual([data, ['skipped'], undefined]);
  });

  it("a name that is half a dive's is fetched, unless a proper one has its start", async () => {
    const { emulator, data } = holding(bytes(1), { otherNames: ['60000000.TMP', '50000000.TMP', '=0000000.LOG'] });
    const outcome = await downloadFrom(model, emulator);
    expect([outcome.data, outcome.error]).toEqual([data, undefined]);
    expect(outcome.warnings.map(({ message }) => message)).toEqual(
      ['only half', '60000000.TMP is no dive', '=0000000.LOG is no dive', '50000000.TMP is empty'].map((text) =>
        expect.stringContaining(text),
      ),
    );
  });

  it.each([0x00, 0xff])('a page may be padded with %i', async (value) => {
    const { emulator, data } = holding(bytes(1));
    const fault = answersTo(0x0910, (page) => bytes(page, new Uint8Array(12).fill(value)));
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [], error: undefined });
  });

  it('an entry that is always malformed costs no other dive, and the download is not called complete', async () => {
    const { emulator, data } = holding(bytes(1));
    const fault = answersTo(0x0910, (page) => put(bytes(page, le32(1), le32(200), fromAscii('5000')), { 0: 2 }));
    const completions: unknown[] = [];
    const outcome = await downloadFrom(
      model,
      emulator,
      { onCheckpoint: (...told) => completions.push(told) },
      { fault },
    );
    expect([outcome.data, codesOf(outcome), outcome.error]).toEqual([data, ['odd-device'], undefined]);
    expect(completions).toEqual([[undefined, false]]);
  });

  it('a malformed entry is asked for again, and hides no dive', async () => {
    const { emulator, data } = sampleDevice('eonsteel', 'over-usb');
    // The size of the first name.
    const fault = faultsAt({ 2: (answer) => [{ data: put(answer.slice(), { 26: 200 }) }] });
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('two readings differ')]);
  });

  it('a dive from a clock at zero arrives', async () => {
    const dive = bytes(le32(0), 1, 2, 3);
    expect((await downloadFrom(model, emulate(model, { dives: [dive] }))).data).toEqual([toHex(dive)]);
  });
});

describe('a file', () => {
  it('that is empty gives a warning and no record', async () => {
    const outcome = await downloadFrom(model, holding(new Uint8Array(0)).emulator);
    expect([outcome.data, codesOf(outcome), outcome.error]).toEqual([[], ['skipped'], undefined]);
  });

  it.each([50, 2 ** 31])('that ends %i bytes early is delivered with a warning', async (overstatesSizes) => {
    const { emulator, data } = holding(new Dice('short').bytes(100), { overstatesSizes });
    expect(await downloadFrom(model, emulator)).toMatchObject({
      data,
      warnings: [{ message: expect.stringContaining('ends before the size') }],
    });
  });

  it('that the device will not give is asked for once, and fails no download', async () => {
    const dives = [bytes(le32(0x60000001), 1), bytes(le32(0x60000000), 1, 2)];
    const fault = answersTo(0x0710, (stat) => (stat[4] === 1 ? stat.subarray(0, 4) : stat));
    const outcome = await downloadFrom(model, emulate(model, { dives }), {}, { fault });
    expect([outcome.data, codesOf(outcome), outcome.error, openings(outcome)]).toEqual([
      [toHex(dives[1])],
      ['skipped'],
      undefined,
      2,
    ]);
  });

  it('without samples is a dive with its start alone', async () => {
    const { dives } = await downloadFrom(model, holding(bytes(fromAscii('SBEM'), le32(0))).emulator);
    expect(dives[0].dive).toMatchObject({ start: { wallTime: '2021-01-14T08:25:36' }, samples: [] });
  });
});

it('a version too short for a serial number costs no dive', async () => {
  const { emulator, data } = holding(bytes(1), { versionSize: 8 });
  const outcome = await downloadFrom(model, emulator);
  expect([outcome.data, outcome.ofType('devinfo')[0].serial, codesOf(outcome)]).toEqual([data, 0, ['unknown-device']]);
});

it('a longer version gives a warning, and a serial number of 12 digits stays whole', async () => {
  const outcome = await downloadFrom(model, emulate(model, { versionSize: 80, serial: 991_912_345_678 }));
  expect([outcome.ofType('devinfo')[0].serial, codesOf(outcome)]).toEqual([991_912_345_678, ['unknown-device']]);
});

it('sets the clock after a lost answer', async () => {
  const { transport, lines } = bench(emulate(model), { fault: faultsAt({ 1: mishaps.lost() }) });
  const { error } = await outcomeOf(timesync(model, transport, NEW_TIME));
  const commands = writesIn(lines).map((report) => report.slice(4, 8));
  expect([error, commands]).toEqual([undefined, ['0000', '0300', '0000', '0300', '0302']]);
});

describeRealData('real EON Steel data', () => {
  it('the greeting is that of a real download', async () => {
    const { transport, lines } = bench(emulate(model));
    await againstLink(model, transport, (wire) => readIdentity(new Conversation(wire)));
    const real = realText('traces/eonsteel/usbhid-init-request.log').trim().split('\n');
    expect(writesIn(lines)).toEqual(writesIn(real));
    expect(lines.join()).toContain(/Timeout: .*/.exec(real[0])![0]);
  });

  it.each(['usbhid', 'ble'] as const)('a real dive is read once over %s', async (transport) => {
    const dive = new Uint8Array(readFileSync(realPath('corpus/dives/eonsteel/jphire.bin')));
    const { data, lines, ofType } = await downloadFrom(model, emulate(model, { dives: [dive], transport }));
    expect([data, ofType('warning')]).toEqual([[toHex(dive)], []]);
    expect(
      writesIn(lines)
        .join('')
        .split(toHex(new TextEncoder().encode('.LOG'))),
    ).toHaveLength(2);
  });
});

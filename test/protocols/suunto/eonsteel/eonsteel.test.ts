import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findModel, timesync } from '../../../../src/index.js';
import { Conversation } from '../../../../src/protocols/suunto/eonsteel/conversation.js';
import { eonsteel } from '../../../../src/protocols/suunto/eonsteel/index.js';
import { readIdentity } from '../../../../src/protocols/suunto/eonsteel/protocol.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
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

  it('a file may truly repeat itself', async () => {
    const { emulator, data } = holding(new Uint8Array(9000).fill(7));
    expect(await downloadFrom(model, emulator)).toMatchObject({ data, warnings: [], error: undefined });
  });
});

describe('the directory', () => {
  it('a foreign file is left out with a warning', async () => {
    const { emulator, data } = sampleDevice('eonsteel', 'over-usb', {}, { otherNames: ['INDEX.DAT'] });
    const outcome = await downloadFrom(model, emulator);
    expect([outcome.data, codesOf(outcome), outcome.error]).toEqual([data, ['skipped'], undefined]);
  });

  it("what may be a dive's damaged name is a gap", async () => {
    const { emulator, data } = sampleDevice('eonsteel', 'over-usb', {}, { otherNames: ['60=D0F08.LOG'] });
    const outcome = await downloadFrom(model, emulator);
    expect([outcome.data, outcome.error?.message]).toEqual([data, expect.stringContaining('1 gap')]);
  });

  it('a malformed entry is asked for again, and hides no dive', async () => {
    const { emulator, data } = sampleDevice('eonsteel', 'over-usb');
    // The size of the first name.
    const fault = faultsAt({ 2: (answer) => [{ data: put(answer.slice(), { 26: 200 }) }] });
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('malformed')]);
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

  it('that ends early is delivered with a warning', async () => {
    const { emulator, data } = holding(new Dice('short').bytes(100), { overstatesSizes: 50 });
    expect(await downloadFrom(model, emulator)).toMatchObject({
      data,
      warnings: [{ message: expect.stringContaining('after 100 of its 150 bytes') }],
    });
  });

  it('of an impossible size is not read', async () => {
    const { error, data } = await downloadFrom(model, holding(bytes(1), { overstatesSizes: 2 ** 31 }).emulator);
    expect([data, error?.message]).toEqual([[], expect.stringContaining('past the limit')]);
  });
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

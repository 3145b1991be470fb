import { describe, expect, it } from 'vitest';
import { findModel, parse } from '../../../../src/index.js';
import { fromAscii } from '../../../../src/streams/bytes/bytes.js';
import { toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps, type Emulator } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { range } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom, writesIn } from '../../../support/running.js';

const model = findModel('Oceans S1');

const logOf = (...lines: string[]) => fromAscii(['divelog v1,10s/sample', ...lines, 'endlog', ''].join('\n'));
const diveAt = (number: number, timestamp: number | string) =>
  logOf(` dive ${number},0,21,${timestamp}`, '  365,13,1', ' enddive 365,10');
const parsed = (...lines: string[]) =>
  parse({ family: 's1', model: 0, data: logOf(' dive 1,0,21,1600000000', ...lines) });

/** The same device, which never gets one of the host's writes. */
const deafAt = (place: number, device: Emulator): Emulator => ({
  ...device,
  connect(onAnswer) {
    const port = device.connect(onAnswer);
    let count = 0;
    return { ...port, receive: (data) => (count++ === place ? undefined : port.receive(data)) };
  },
});

it(
  'emits its events at the times of the trace',
  eventsAre('Oceans S1', 'plain', 'p 3ms i 146ms 1 95ms 2 95ms (f3)', '343ms |'),
);

it('is not taken for a Suunto Ocean', () => {
  expect(['S1', 'S1 1234', 'S19 1DFC LE'].map((name) => model.advertises!.test(name))).toEqual([true, true, false]);
});

describe('a failed transfer', async () => {
  const { emulator, data } = sampleDevice('s1', 'plain');
  const clean = await downloadFrom(model, emulator);

  it('is acknowledged to its end before the next command', async () => {
    const { lines } = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 2: mishaps.changed() }) });
    const [version, list] = ['version\n', 'dllist\n'].map((line) => toHex(fromAscii(line)));
    expect(writesIn(lines).slice(0, 7)).toEqual([version, list, '43', '06', '06', version, list]);
  });

  it('is mended whichever write was lost', async () => {
    for (const place of range(writesIn(clean.lines).length)) {
      expect(await downloadFrom(model, deafAt(place, emulator)), `write ${place}`).toMatchObject({
        data,
        error: undefined,
      });
    }
  });

  it('is mended on a device that has given it up', async () => {
    const impatient = sampleDevice('s1', 'plain', {}, { abandonsTransfers: true }).emulator;
    for (const place of range(clean.answers.length)) {
      const outcome = await downloadFrom(model, impatient, {}, { fault: faultsAt({ [place]: mishaps.lost() }) });
      expect(outcome, `answer ${place}`).toMatchObject({ data, error: undefined });
    }
  });

  it('costs only its own dive when it always fails', async () => {
    const fault = (answer: Uint8Array) =>
      toHex(answer).includes(data[1].slice(0, 160)) ? mishaps.changed()(answer) : [{ data: answer }];
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.error?.message]).toEqual([[data[0], data[2]], expect.stringContaining('1 gap')]);
  });
});

describe('the list', () => {
  it('hides no dive behind a clock that was set back', async () => {
    const dives = [diveAt(3, 0), diveAt(2, 1000), diveAt(1, 0x6000_0000)];
    const { data } = await downloadFrom(model, emulate(model, { dives }), { fingerprint: '0000000060000000' });
    expect(data).toEqual(dives.slice(0, 2).map(toHex));
  });

  it('reports a dive without an end', async () => {
    const dives = [diveAt(2, 2000), logOf(' dive 1,0,21,1000')];
    const outcome = await downloadFrom(model, emulate(model, { dives }));
    expect(outcome).toMatchObject({ data: [toHex(dives[0])], warnings: [{ code: 'skipped' }], error: undefined });
  });

  it('gives the other dives around an entry that cannot be read, and then fails', async () => {
    const dives = [diveAt(3, 3000), diveAt(2, 'x'), diveAt(1, 1000)];
    const { data, error } = await downloadFrom(model, emulate(model, { dives }));
    expect([data, error?.code]).toEqual([[dives[0], dives[2]].map(toHex), 'data-format']);
  });

  it('must agree with the dive that comes', async () => {
    const dives = [diveAt(1, 2000), diveAt(1, 1000)];
    const { data, error } = await downloadFrom(model, emulate(model, { dives }));
    expect([data, error?.message]).toEqual([[toHex(dives[0])], expect.stringContaining('not the one in the list')]);
  });
});

describe('parsing', () => {
  it('passes over lines and values that it does not know, and keeps the time', () => {
    expect(parsed('  100,9,0,77', ' ping 4', '  2x0,9,0', '  300,9,64', ' enddive 300,30')).toMatchObject({
      samples: [
        { time: 10, depth: 1 },
        { time: 30, depth: 3 },
      ],
      warnings: ['Line 4 is not understood', 'Line 5 is not understood'],
    });
  });

  it('makes up no duration, greatest depth or no-stop time', () => {
    const { duration, maxDepth, samples } = parsed('  100,9,0');
    expect([duration, maxDepth, samples[0].deco]).toStrictEqual([undefined, undefined, { type: 'no-stop' }]);
  });

  it('refuses two dives in one record', () => {
    expect(() => parsed(' enddive 1,1', ' dive 2,0,21,1600009000')).toThrow('A second dive begins at line 4');
  });
});

import { describe, expect, it } from 'vitest';
import { findModel, listDives, parse } from '../../../../src/index.js';
import { BLOCK_CRC, blockHeader } from '../../../../src/protocols/oceans/s1/xmodem.js';
import { fromAscii } from '../../../../src/streams/bytes/bytes.js';
import { bytes, toHex, withChecksum } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps, type Emulator } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { range } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, writesIn } from '../../../support/running.js';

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
  const names = ['S1', 'S1 1234', 's1234', 'S1A', 'S19 1DFC LE'];
  expect(names.filter((name) => !model.advertises!.test(name))).toEqual(['S19 1DFC LE']);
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

  it('may differ from the dive that comes twice, with a warning', async () => {
    const [listed, sent] = [diveAt(1, 2000), diveAt(1, 1000)];
    // The emulator finds a dive by its number alone, so the entry of the second brings the first.
    const outcome = await downloadFrom(model, emulate(model, { dives: [sent, listed] }), {
      pick: (all) => all.slice(1),
    });
    expect(outcome).toMatchObject({ data: [toHex(sent)], error: undefined, warnings: [{ code: 'odd-device' }] });
  });

  it('may have an end of a dive that cannot be read', async () => {
    const dives = [logOf(' dive 1,0,21,1000s', '  365,13,1', ' enddive ?')];
    expect(await downloadFrom(model, emulate(model, { dives }))).toMatchObject({
      data: dives.map(toHex),
      error: undefined,
    });
  });

  it('may lack its last line', async () => {
    const dives = [diveAt(1, 1000)];
    const text = 'divelog v1,10s/sample\n dive 1,0,21,1000\n enddive 365,10';
    const block = bytes(blockHeader(1), withChecksum(BLOCK_CRC, fromAscii(text.padEnd(512, '\n'))));
    const fault = faultsAt({ 2: () => [{ data: block }], 3: mishaps.lost(), 4: mishaps.lost() });
    expect(await downloadFrom(model, emulate(model, { dives }), {}, { fault })).toMatchObject({
      data: dives.map(toHex),
      error: undefined,
      warnings: [{ code: 'odd-device' }],
    });
  });
});

describe('an odd device', () => {
  const { emulator, data } = sampleDevice('s1', 'plain');
  const answering = (line: string, answer: string): Emulator => ({
    ...emulator,
    connect(onAnswer) {
      const port = emulator.connect(onAnswer);
      return {
        ...port,
        receive: (sent) => (toHex(sent) === toHex(fromAscii(line)) ? onAnswer(fromAscii(answer)) : port.receive(sent)),
      };
    },
  });

  it('is asked twice for a dive that it refuses, and gives the others', async () => {
    const { lines, ...outcome } = await downloadFrom(model, answering('dlget 9 10\n', 'dlget>error\r\n'));
    expect(outcome).toMatchObject({ data: [data[0], data[2]], error: undefined });
    expect(writesIn(lines).filter((sent) => sent === toHex(fromAscii('dlget 9 10\n')))).toHaveLength(2);
  });

  it('need not tell its version', async () => {
    const outcome = await downloadFrom(model, answering('version\n', 'version>ok beta\r\n'));
    expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'odd-device' }] });
  });

  it('may pad the end of a transfer', async () => {
    const fault = (answer: Uint8Array) => [{ data: toHex(answer) === '04' ? bytes(4, 0, 0, 0) : answer }];
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, warnings: [] });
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

  it('gives the number of the dive', () => {
    expect(parse({ family: 's1', model: 0, data: diveAt(17, 1_600_000_000) }).number).toBe(17);
  });

  it('makes up no duration, greatest depth or no-stop time', () => {
    const { duration, maxDepth, samples } = parsed('  100,9,0');
    expect([duration, maxDepth, samples[0].deco]).toStrictEqual([undefined, undefined, { type: 'no-stop' }]);
  });

  it('keeps the first of two dives in one record', () => {
    expect(parsed('  100,9,0', ' enddive 100,10', ' dive 2,0,21,1600009000', '  200,9,0')).toMatchObject({
      samples: [{ depth: 1 }],
      warnings: [expect.stringContaining('A second dive begins at line 5')],
    });
  });

  it('takes samples for 10 s apart where no line says so', () => {
    const { samples, start } = parse({ family: 's1', model: 0, data: fromAscii('  100,9,0\n  200,9,0\n') });
    expect([samples.map(({ time }) => time), start]).toEqual([[10, 20], undefined]);
  });
});

it('lists the starts of its dives', async () => {
  const { emulator } = sampleDevice('s1', 'plain');
  const { dives: parsed } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});

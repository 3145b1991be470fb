import { describe, expect, it } from 'vitest';
import {
  divesInDump, dump, findModel, parse, readMemory, repeatLog, replay, writeMemory
} from '../../../../src/index.js';
import { FROM, packetsOf } from '../../../../src/protocols/oceanic/atom2/ble.js';
import { MODELS } from '../../../../src/protocols/oceanic/atom2/models.js';
import { conversationOn, memoryOf, readVersion } from '../../../../src/protocols/oceanic/atom2/protocol.js';
import { toAscii } from '../../../../src/streams/bytes/bytes.js';
import { fromHex, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put, range } from '../../../support/building.js';
import { traceOf } from '../../../support/fixtures.js';
import { againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const atom = findModel('Atom 2.0');

function plainDive(product: string) {
  const model = findModel(product);
  const [data] = sampleDevice('atom2', 'single-pages', { model, count: 2 }).dives;
  return { family: 'atom2', model: model.number, data, downloadedAt: '2026-01-01T00:00:00.000Z' };
}

it(
  'emits its events at the times of the trace',
  eventsAre('Atom 2.0', 'single-pages', 'p 211ms (vi) 80ms 1 65ms 2 71ms (f3)', '436ms |'),
);

it('a sample whose time runs backwards is left out, with its offset', () => {
  const raw = plainDive('i450T');
  const { samples } = parse(raw);
  put(raw.data, { [80 + 4 * 16]: [0, 0, 1] });
  const damaged = parse(raw);
  expect(damaged.samples.map(({ time }) => time)).toEqual(
    samples.filter((_, index) => index !== 4).map(({ time }) => time),
  );
  expect(damaged.warnings).toContain('The sample at offset 144 goes back in time, and is left out');
});

it('a device that sleeps through two greetings is greeted again', async () => {
  const { emulator, data } = sampleDevice('atom2', 'single-pages');
  expect(
    (await downloadFrom(atom, emulator, {}, { fault: faultsAt({ 0: mishaps.lost(), 1: mishaps.lost() }) })).data,
  ).toEqual(data);
});

it('a version that lacks a byte costs one second, as in libdivecomputer', async () => {
  const { model, emulator, data } = sampleDevice('atom2', 'sixteen-pages');
  const outcome = await downloadFrom(
    model,
    emulator,
    {},
    { fault: faultsAt({ 0: (answer) => [{ data: answer.subarray(0, -1) }] }) },
  );
  expect([outcome.data, outcome.warnings[0].message]).toEqual([data, expect.stringContaining('broke off')]);
  expect(Number(/[\d.]+/.exec(outcome.lines.find((line) => line.includes('retry 1'))!)![0])).toBeLessThan(1.3);
});

it('impossible values are flagged, and a date that does not exist is absent', () => {
  const raw = plainDive('Geo 4.0');
  put(raw.data, { 4: raw.data[4] & 0x0f, 52: 220 });
  const dive = parse(raw);
  expect(dive).not.toHaveProperty('start');
  expect(dive.warnings).toEqual(
    expect.arrayContaining(['Implausible oxygen fraction: 2.2', 'The dive has no valid start time']),
  );
});

it('takes the decade from the time of download, not of parsing', () => {
  const raw = plainDive('Atom 2.0');
  put(raw.data, { 3: 0x15, 4: 0x67 });
  const yearFor = (downloadedAt: string) => JSON.stringify(parse({ ...raw, downloadedAt }).start).match(/\d{4}/)![0];
  expect(['2009-01-01', '2016-12-31', '2017-08-01', '2031-01-01'].map(yearFor)).toEqual([
    '2007',
    '2007',
    '2017',
    '2027',
  ]);
});

it('widens the gap before each command after a NAK', async () => {
  const { emulator, data } = sampleDevice('atom2', 'single-pages');
  const nak = () => [{ data: Uint8Array.of(0xa5) }];
  const outcome = await downloadFrom(atom, emulator, {}, { fault: faultsAt({ 3: nak, 9: nak }) });
  expect([outcome.data, outcome.lines.findLast((line) => line.includes('Sleep'))]).toEqual([
    data,
    expect.stringContaining('value=2'),
  ]);
});

it('reads a version that is not known by the memory size in it', async () => {
  const { emulator, data } = sampleDevice(
    'atom2',
    'single-pages',
    { model: findModel('VT3') },
    { version: 'NEWMODEL 1A 512K' },
  );
  expect(await downloadFrom(atom, emulator)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
});

it('leaves out an entry that points outside the memory, and reads the rest', async () => {
  const { dives, data } = sampleDevice('atom2', 'single-pages');
  const spoil = (answer: Uint8Array) => {
    const at = toHex(answer).indexOf(data[1].slice(0, 16)) / 2;
    if (at < 0) return [{ data: answer }];
    const page = put(answer.slice(), { [at + 5]: [1, 0, 0] });
    return [{ data: put(page, { 17: page.subarray(1, 17).reduce((sum, value) => sum + value) & 0xff }) }];
  };
  const outcome = await downloadFrom(atom, emulate(atom, { dives }), {}, { fault: spoil });
  expect(outcome).toMatchObject({ data: [data[0], data[2]], warnings: [{ code: 'skipped' }], error: undefined });
});

it('replays a log of an older driver, which padded its commands', async () => {
  const log = traceOf('atom2', 'single-pages');
  const older = log.replace(
    /Write: size=([13]), data=(\w+)/g,
    (_, size, data) => `Write: size=${Number(size) + 1}, data=${data}00`,
  );
  const [now, then] = await Promise.all([log, older].map((text) => outcomeOf(repeatLog(text).events)));
  expect(then).toMatchObject({ data: now.data, error: undefined, warnings: [{ code: 'replay' }] });
});

it('a Pro Plus 4 that does not answer when it is greeted again is read all the same', async () => {
  const { model, emulator, data } = sampleDevice('atom2', 'greeted-again-over-ble');
  let greetings = 0;
  const fault = (answer: Uint8Array) =>
    toAscii(answer.subarray(5)).startsWith('PROPLUS4') && greetings++ > 0 ? [] : [{ data: answer }];
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.error]).toEqual([data, undefined]);
  expect(outcome.warnings.map(({ code }) => code)).toContain('odd-device');
});

describe('writing to an i770R over BLE', () => {
  const model = findModel('i770R');

  // The frames of Utopi-a/aqualung-i770r-history-reset, docs/protocol.md, but for the command's number.
  it('takes one command for a page', async () => {
    const { transport, lines } = bench(emulate(model, { transport: 'ble' }));
    const block = { address: 0x60, data: new Uint8Array(16) };
    const { error } = await outcomeOf(writeMemory(model, transport, block));
    expect([error, writesIn(lines).slice(2, 4)]).toEqual([
      undefined,
      [`CD600210B20006${'00'.repeat(13)}`, 'CD41020400000000'],
    ]);
    expect((await outcomeOf(writeMemory(model, replay(lines.join('\n')), block))).error).toBeUndefined();
  });

  it('the emulator refuses the number of a page alone', () => {
    const answers: string[] = [];
    emulate(model, { transport: 'ble' })
      .connect((answer) => answers.push(toHex(answer)))
      .receive(fromHex('CD400703B20006'));
    expect(answers).toEqual(['CDC00701A5']);
  });
});

describe('writing', () => {
  const block = { address: 0x120, data: Uint8Array.from(range(32), (value) => 0x6a + value) };
  const around = { address: 0x110, size: 64 };

  it.each([
    ['Geo 4.0', 'serial'],
    ['Geo 4.0', 'ble'],
    ['i770R', 'ble'],
    ['i770R', 'serial'],
  ] as const)(
    'changes just the pages meant of a %s over %s, whichever answer goes wrong',
    async (product, transport) => {
      const model = findModel(product);
      const faults = [mishaps.lost(), mishaps.doubled(), mishaps.noise(), mishaps.late(3200)].flatMap((mishap) =>
        range(7).map((place) => faultsAt({ [place]: mishap })),
      );
      for (const fault of [undefined, ...faults]) {
        const emulator = emulate(model, { transport });
        const { error } = await outcomeOf(writeMemory(model, bench(emulator, { fault }).transport, block));
        const [{ data }] = (await outcomeOf(readMemory(model, bench(emulator).transport, around))).ofType('memory');
        expect([error, toHex(data)]).toEqual([undefined, 'FF'.repeat(16) + toHex(block.data) + 'FF'.repeat(16)]);
      }
    },
  );

  it.each([0x128, 0x3fff0, 0x100000])('refuses half pages and the second flash chip: %i', async (address) => {
    const model = findModel('i770R');
    const { transport, lines } = bench(emulate(model));
    const { error } = await outcomeOf(writeMemory(model, transport, { ...block, address }));
    expect([error?.code, lines.filter((line) => /Write.*data=B2/.test(line))]).toEqual(['invalid-argument', []]);
  });
});

describe('a dump without its context', () => {
  async function extracted(product: string, count: number) {
    const { model, emulator, data } = sampleDevice('atom2', 'single-pages', { model: findModel(product), count });
    const [memory] = (await outcomeOf(dump(model, bench(emulator).transport))).ofType('memory');
    return { held: data, ...(await outcomeOf(divesInDump(model, memory.data))) };
  }

  it('gives its dives', async () => {
    const { data, held, error } = await extracted('VTX', 3);
    expect([data, error]).toEqual([held, undefined]);
  });

  it('is refused if only the firmware tells where a profile wraps', async () =>
    expect((await extracted('Atom 2.0', 1)).error).toMatchObject({
      code: 'data-format',
      message: expect.stringContaining('firmware'),
    }));

  it('is refused if it has another size', async () =>
    expect((await outcomeOf(divesInDump(atom, new Uint8Array(0x8000)))).error).toMatchObject({
      code: 'data-format',
      message: expect.stringContaining('65520 bytes, not 32768'),
    }));
});

describeRealData('real Oceanic traces', () => {
  it("the VTX's first answer lacks a byte, and the retry is good", async () => {
    const { values, warnings } = await againstLog(
      findModel('VTX'),
      realText('traces/atom2/vtx-version-byte-lost.log'),
      readVersion,
    );
    expect(values.map(toAscii)).toEqual(['OCEANVTX 1B 2048']);
    expect(warnings[0].message).toContain('broke off after 16 bytes');
  });

  const proPlusX = findModel('Pro Plus X');

  it('a Pro Plus X answers its third greeting over BLE', async () => {
    const log = realText('traces/atom2/proplusx-ble-open.log');
    const { values, warnings } = await againstLog(proPlusX, log, readVersion, 'ble');
    expect([values.map(toAscii), warnings.length]).toEqual([['OCEANOCX 1C 0002'], 2]);
  });

  it("a Pro Plus X's stray bytes are left out of its version", async () => {
    const answers = realText('traces/atom2/proplusx-ble-version-variants.log').match(/(?<=data=)\w+/g)!;
    expect(answers).toHaveLength(7);
    for (const answer of answers) {
      const reads = packetsOf(fromHex(answer), FROM.device, 0).map(
        (part) => `INFO: Read: size=${part.length}, data=${toHex(part)}`,
      );
      const log = ['INFO: Write: size=5, data=CD40000184', ...reads].join('\n');
      expect((await againstLog(proPlusX, log, readVersion, 'ble')).values.map(toAscii)).toEqual(['OCEANOCX 1C 0002']);
    }
  });

  it("a Pro Plus 4's page comes in nine packets, with a sum of 16 bits", async () => {
    const model = MODELS.find(({ product }) => product === 'Pro Plus 4')!;
    const { values, error } = await againstLog(
      findModel('Pro Plus 4'),
      realText('traces/atom2/proplus4-ble-page-read.log'),
      (wire) => {
        conversationOn(wire).sequence = 0x14;
        return memoryOf(wire, { model, firmware: 0, memory: model.memory }).read(0xff00, 128);
      },
      'ble',
    );
    expect([error, values[0].length, toHex(values[0].subarray(0, 6)), values[0][127]]).toEqual([
      undefined,
      128,
      '000100000024',
      0x49,
    ]);
  });

  it('an i330R answers, but not in this protocol', async () => {
    const { error } = await outcomeOf(
      repeatLog(realText('traces/atom2/i330r-wrong-protocol-serial.log'), { model: atom }).events,
    );
    expect(error).toMatchObject({
      code: 'protocol',
      message: expect.stringMatching(/EE0008000030058CB8.*not as the Oceanic Atom 2.0/),
    });
  });
});

import { describe, expect, it } from 'vitest';
import { findFamily, findModel, parse } from '../../../../src/index.js';
import { CRC } from '../../../../src/protocols/halcyon/symbios/protocol.js';
import { bytes, fromHex, withChecksum } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, le32, put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom, writesIn } from '../../../support/running.js';

const model = findModel('Symbios HUD');
/** The numbers of the answers that hold the first dive's size, and its second block. */
const [FIRST_SIZE, SECOND_BLOCK] = [3, 5];
const namesFor = (name: string) =>
  findFamily('symbios').models.flatMap(({ advertises, product }) => (advertises!.test(name) ? [product] : []));
const replacedBy = (code: number, rest: Uint8Array) => () => [{ data: bytes(code, withChecksum(CRC, rest)) }];

/** A header with an interval of 10 s and a start at 1000, and then these records. */
function parsedWith(...records: string[]) {
  const header = put(new Uint8Array(64), { 0: [1, 64], 10: 10, 24: le32(1000) });
  return parse({ family: 'symbios', model: 1, data: bytes(header, ...records.map(fromHex)) });
}

it(
  'emits its events at the times of the trace',
  eventsAre('Symbios HUD', 'over-ble', 'p 4ms (vi) 85ms 1 73ms 2 66ms (f3)', '235ms |'),
);

it.each([
  ['H01', ['Symbios HUD']],
  ['h0712345', ['Symbios Handset']],
  ['2407010123', ['Symbios HUD']],
  ['24010701234', ['Symbios Handset']],
  ['240701012', []],
  ['2407010123x', []],
  ['H02', []],
])('takes the name %s for %j', (name, products) => expect(namesFor(name)).toEqual(products));

it('has emulators that advertise their own model', () => {
  for (const each of findFamily('symbios').models)
    expect(namesFor(emulate(each).advertisedName!)).toEqual([each.product]);
});

it.each(['lost', 'changed'] as const)('asks again for just the block that was %s', async (kind) => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble');
  const clean = writesIn((await downloadFrom(model, emulator)).lines);
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [SECOND_BLOCK]: mishaps[kind]() }) });
  expect([outcome.data, writesIn(outcome.lines)]).toEqual([data, [...clean.slice(0, 7), '15', ...clean.slice(7)]]);
});

it('does not take a doubled refusal for that of the next dive', async () => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble', {}, { deleted: [0] });
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [FIRST_SIZE]: mishaps.doubled() }) });
  expect([outcome.data, outcome.error]).toEqual([data.slice(1), undefined]);
  expect(outcome.warnings.filter(({ code }) => code === 'skipped').map(({ message }) => message)).toEqual([
    'Dive 256 is listed, but the device no longer has it',
  ]);
});

it('tries again after a command that was garbled', async () => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble');
  const fault = faultsAt({ [FIRST_SIZE]: replacedBy(0x85, fromHex('1500')) });
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect(outcome).toMatchObject({
    data,
    warnings: [{ message: expect.stringContaining('refused the command (checksum)') }],
  });
});

it.each([
  [1, [0, 1, 2]],
  [2, [1, 2]],
])('gives a dive up only at the second refusal for another reason: %i', async (times, places) => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble');
  const refusal = replacedBy(0x85, fromHex('1506'));
  const fault = faultsAt({ [FIRST_SIZE]: refusal, [FIRST_SIZE + times - 1]: refusal });
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.error]).toEqual([places.map((place) => data[place]), undefined]);
});

it('asks for no dive at a blank entry of the logbook', async () => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble');
  const blanked = (block: Uint8Array) => replacedBy(0x88, block.slice(1, -1).fill(0, 3, 3 + 32))();
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 2: blanked }) });
  expect(outcome).toMatchObject({ data: data.slice(0, 2), warnings: [] });
});

/** A device with one dive of two bytes, which has so many empty blocks ahead of it. */
function withEmptyBlocks(count: number) {
  const { emulator } = sampleDevice('symbios', 'over-ble', { count: 1 });
  const port = (onAnswer: (data: Uint8Array) => void) => {
    const device = emulator.connect(onAnswer);
    const answer = (code: number, rest: Uint8Array) => onAnswer(bytes(code, withChecksum(CRC, bytes(0x06, rest))));
    let block: number | undefined;
    const receive = (packet: Uint8Array) => {
      if (packet[0] === 0x05) return ((block = 0), answer(0x85, bytes(le32(2))));
      if (block === undefined || packet[0] === 0x01) return device.receive(packet);
      if (++block <= count + 1) answer(0x89, block > count ? bytes(le16(0x8000 + block), 1, 2) : bytes(le16(block)));
    };
    return { ...device, receive };
  };
  return { ...emulator, connect: port };
}

it('reads on past an empty block, but not past an endless row of them', async () => {
  expect((await downloadFrom(model, withEmptyBlocks(2))).data).toEqual(['0102']);
  expect((await downloadFrom(model, withEmptyBlocks(Infinity))).error?.code).toBe('protocol');
});

it('leaves out a dive of an absurd size, and delivers the others', async () => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble');
  const fault = faultsAt({ [FIRST_SIZE]: replacedBy(0x85, fromHex('06FFFFFFFF')) });
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.error?.code]).toEqual([data.slice(1), 'data-format']);
});

it('goes on after a longer status', async () => {
  const { emulator, data } = sampleDevice('symbios', 'over-ble', {}, { statusSize: 48 });
  expect(await downloadFrom(model, emulator)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
});

describe('the parser', () => {
  it('reads a temperature below zero, and a pressure to its last digit', () => {
    expect(parsedWith('03046400', '0404F1FF', '120800000000274E').samples).toEqual([
      { time: 10, depth: 1, temperature: -1.5, pressures: [{ tank: 0, pressure: 200.07 }] },
    ]);
  });

  it('passes over what newer firmware adds', () => {
    const { samples, warnings } = parsedWith('03066400AAAA', '4003AA', '0304C800');
    expect(samples.map(({ depth }) => depth)).toEqual([1, 2]);
    expect(warnings).toEqual([
      'Records of type 0x3 have 6 bytes, more than are known',
      'Records of the unknown type 0x40 were passed over',
    ]);
  });

  it('keeps the samples ahead of a broken record', () => {
    const { samples, warnings } = parsedWith('03046400', '0300', '0304C800');
    expect([samples.length, warnings]).toEqual([
      1,
      ['The log breaks off at offset 68, in a record of type 0x3 and size 0'],
    ]);
  });

  it('follows a gas that is changed during the dive', () => {
    const { gases, samples, warnings } = parsedWith('1108011500000000', '03046400', '0304C800', '1108012000000000');
    expect([gases[samples[1].gas!].oxygen, warnings]).toEqual([0.32, ['The gas in slot 1 changes at 20 s']]);
  });

  it('gives no gas to a tank whose slot has none', () => {
    const { tanks, warnings } = parsedWith('1108011500000000', '03046400', '060C04000000D00739300000');
    expect(tanks).toEqual([{ transmitter: 12_345, beginPressure: 200, endPressure: 200, used: true }]);
    expect(warnings).toEqual(['A transmitter belongs to gas slot 4, which has no gas']);
  });

  it('takes the duration from the samples if the clock went back', () => {
    const { duration, warnings } = parsedWith('03046400', '0304C800', '0C10000000000000E703000000000000');
    expect([duration, warnings]).toEqual([20, [expect.stringContaining('ends before it starts')]]);
  });

  it('takes it from them too if the start is erased, and says no more than that', () => {
    const header = put(new Uint8Array(64), { 0: [1, 64], 10: 10, 24: le32(0xffff_ffff) });
    const data = bytes(header, fromHex('03046400' + '0C10000000000000E703000000000000'));
    const { start, duration, warnings } = parse({ family: 'symbios', model: 1, data });
    expect([start, duration, warnings]).toEqual([undefined, 10, ['The dive has no valid start time']]);
  });

  it('gives the number, the firmware and the totals', () => {
    const header = put(new Uint8Array(64), { 0: [1, 64], 5: [1, 12, 3], 10: 10, 18: le16(300), 24: le32(1000) });
    const data = bytes(header, fromHex('0C1017002C010000F203000000000000'));
    expect(parse({ family: 'symbios', model: 1, data })).toMatchObject({
      number: 300,
      firmware: '1.12.3',
      endCns: 0.23,
      otu: 300,
    });
  });

  it('gives every fix but one of zeros, and the last for the exit', () => {
    const [none, first, second] = ['00000000', '40420F00', '80841E00'].map((latitude) => `080C000000000000${latitude}`);
    const { location, exitLocation, samples } = parsedWith('03040000', none, first, '0304E803', '03040000', second);
    expect([location!.latitude, exitLocation!.latitude]).toEqual([1, 2]);
    expect(samples.map((sample) => sample.location?.latitude)).toEqual([1, undefined, 2]);
    expect(parsedWith('03040000', first, '0304E803', '03040000').exitLocation).toBeUndefined();
  });

  it('follows the switches between open and closed circuit', () => {
    const { samples } = parsedWith('03046400', '05040100', '03046400', '05040000');
    expect(samples.map(({ mode }) => mode)).toEqual(['closed-circuit', 'open-circuit']);
  });

  it('takes no end pressure from the surface, and no bearing past a full circle', () => {
    const { tanks, samples } = parsedWith('03046400', '1208000000001027', '03040000', '1208000000006400', '0E04FFFF');
    expect([tanks[0].endPressure, samples[1].bearing]).toEqual([100, undefined]);
  });

  it('makes up no time for a stop', () => {
    expect(parsedWith('03046400', '0A100003000000002C01000000000000').samples[0]).toStrictEqual({
      time: 10,
      depth: 1,
      deco: { type: 'deco-stop', depth: 3 },
      cns: 0,
      timeToSurface: 300,
    });
  });

  it('leaves out what was not recorded', () => {
    expect(parsedWith()).toEqual({
      start: { instant: '2021-01-01T00:16:40Z' },
      mode: 'open-circuit',
      gases: [],
      tanks: [],
      sensors: [],
      samples: [],
    });
  });
});

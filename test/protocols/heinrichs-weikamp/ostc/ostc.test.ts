import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  checkFirmware, divesInDump, findModel, listDives, parse, resultOf, updateFirmware, type MemoryBlock
} from '../../../../src/index.js';
import { readEeprom, takeScreenshot, writeEeprom } from '../../../../src/protocols/heinrichs-weikamp/ostc/index.js';
import { bytes, fromHex, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, habits, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { digest } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realPath } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { fileOf, firmwareLines, hexRecord } from './builder.js';

const model = findModel('OSTC 2C');
const { dives, data, emulator } = sampleDevice('ostc', 'small-memory');
const holding = (...held: Uint8Array[]) => downloadFrom(model, emulate(model, { dives: held, firmware: 0x015a }));

/** A dive whose only channel is the temperature, at every sample. */
const diveWith = (samples: string, values = {}) =>
  bytes(put(dives[0].slice(0, 57), { 37: [0x21, 0, 0, 0, 0, 0], ...values }), fromHex(`${samples}FDFD`));

// The trace ends at 2965 ms, and the host listens for 50 more.
it('emits its events at the times of the trace', eventsAre('OSTC 2C', 'small-memory', 'p 3014ms (i12f3)', '3015ms |'));

describe('the memory', () => {
  it('keeps a dive whole whose values look like markers', async () => {
    const tricky = diveWith('640002FAFA' + '640002FDFD' + '640002FFFF');
    expect((await holding(dives[1], tricky, dives[2])).data).toEqual([data[1], toHex(tricky), data[2]]);
  });

  it('reports a dive without an end, and delivers its neighbours', async () => {
    const outcome = await holding(dives[0], dives[1].subarray(0, -9), dives[2]);
    expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([[data[0], data[2]], ['skipped']]);
  });

  it('delivers a dive of an unknown format raw', async () => {
    const unknown = diveWith('6400021000', { 2: 0x2f });
    const outcome = await holding(unknown, dives[2]);
    expect([outcome.data, outcome.dives[0].error?.code]).toEqual([[toHex(unknown), data[2]], 'data-format']);
  });

  it('is read again when bytes have slipped into it', async () => {
    const swollen = (answer: Uint8Array) => [{ data: bytes(answer.subarray(0, -200), 0, answer.subarray(-200)) }];
    expect((await downloadFrom(model, emulator, {}, { fault: faultsAt({ 0: swollen }) })).data).toEqual(data);
  });

  it.each([
    ['once if spare bytes follow its end', 0x00, 1, ['discarded']],
    ['twice if what follows could be its end, and then delivered', 0xfe, 2, ['discarded', 'odd-device']],
  ])('is read %s', async (_, spare, readings, codes) => {
    const outcome = await downloadFrom(model, habits.spareBehind(spare)(emulator));
    expect([outcome.data, writesIn(outcome.lines).length]).toEqual([data, readings]);
    expect(outcome.warnings.map(({ code }) => code)).toEqual(codes);
  });

  it('passes verify although the voltage changes', async () => {
    const fault = (answer: Uint8Array, index: number) => [{ data: put(answer.slice(), { 262: index }) }];
    expect(await downloadFrom(model, emulator, { verify: true }, { fault })).toMatchObject({ data, warnings: [] });
  });

  it('is refused as a dump of the wrong size or kind', async () => {
    const [dump] = (await downloadFrom(model, emulator)).answers;
    for (const memory of [dump.subarray(0, -1), dump.subarray(0, 100), new Uint8Array(dump.length)])
      expect((await outcomeOf(divesInDump(model, memory))).error?.code).toBe('data-format');
  });
});

it('reads a temperature below zero, and goes on without a first gas that does not exist', () => {
  const { samples, warnings } = parse({
    family: 'ostc',
    model: 3,
    data: diveWith('640002F1FF', { 8: [100, 0, 0, 0, 2], 31: 6 }),
  });
  expect([samples[0].temperature, samples[0].gas]).toEqual([-1.5, undefined]);
  expect(warnings).toEqual(['The dive begins with gas 6, which does not exist']);
});

it('lists the starts that the dives have', async () => {
  const listed = await listDives(model, bench(emulator).transport);
  const { dives: fetched } = await downloadFrom(model, emulator);
  expect(listed.map(({ start }) => start)).toEqual(fetched.map(({ dive }) => dive!.start!));
  expect(listed.filter(({ start }) => start)).toHaveLength(3);
});

it('gives the header of a dive whose sample interval is 0', () => {
  const [sound, odd] = [10, 0].map((interval) =>
    parse({ family: 'ostc', model: 3, data: diveWith('6400021000', { 36: interval }) }),
  );
  expect([odd.maxDepth, odd.samples, odd.warnings[0]]).toEqual([
    sound.maxDepth,
    [],
    expect.stringContaining('interval is 0'),
  ]);
});

describe('calls', () => {
  const bank = new Dice('settings').bytes(256);

  it('a bank reads back as written, but for its first four bytes', async () => {
    const { transport } = bench(emulate(model));
    const before = await resultOf(readEeprom(model, transport, 1));
    await resultOf(writeEeprom(model, transport, 1, bank));
    expect(await resultOf(readEeprom(model, transport, 1))).toEqual(bytes(before.subarray(0, 4), bank.subarray(4)));
  });

  it('a write stops at a lost echo, and says where', async () => {
    const { transport, lines } = bench(emulate(model), { fault: faultsAt({ 3: mishaps.lost() }) });
    const { error } = await outcomeOf(writeEeprom(model, transport, 0, bank));
    expect([error?.message, writesIn(lines).length]).toEqual([expect.stringContaining('before offset 6'), 4]);
  });

  it('opens nothing for a bad argument', async () => {
    const { transport, lines } = bench(emulate(model));
    const calls = [
      readEeprom(model, transport, 3),
      writeEeprom(model, transport, 0, bank.subarray(1)),
      takeScreenshot(model, transport, 'png' as never),
    ];
    for (const call of calls) expect((await outcomeOf(call)).error?.code).toBe('invalid-argument');
    expect(lines).toEqual([]);
  });
});

describe('a firmware update', () => {
  const lines = firmwareLines();
  const withRecords = (...records: string[]) => [...lines.slice(0, -1), ...records, lines.at(-1)!];
  async function update(fault?, file = fileOf(lines)) {
    const flash = new Map<number, string>();
    const onFirmwareBlock = (block: MemoryBlock) => void flash.set(block.address, toHex(block.data));
    const { transport } = bench(emulate(model, { onFirmwareBlock }), { fault });
    return { flash, ...(await outcomeOf(updateFirmware(model, transport, file))) };
  }

  it.each([
    ['cut off', lines.slice(0, -1)],
    ['checksum of line 2', lines.with(1, lines[1].replace('12EF', '13EF'))],
    ['line 1 is not a colon', ['<html>']],
    ['length that it states', withRecords(':00')],
    ['kind', withRecords(hexRecord(2, 0, [0, 0]))],
    ['jump', lines.toSpliced(1, 1)],
    ['larger processor', withRecords(hexRecord(4, 0, [0, 1]), hexRecord(0, 0x9000, [1]))],
    ["boot loader's block", withRecords(hexRecord(4, 0, [0, 1]), hexRecord(0, 0x7f10, [1]))],
  ])('refuses a file: %s', (reason, bad) => expect(() => checkFirmware(model, fileOf(bad))).toThrow(reason));

  it('writes the same after an acknowledgement that is lost, late or a NAK', async () => {
    const clean = await update();
    expect([...clean.flash.keys()]).toEqual([0, 0x40, 0x80, 0x1200, 0x1240, 0x10400, 0x10440, 0x17f00]);
    for (const mishap of [mishaps.lost(), mishaps.late(1150), () => [{ data: bytes(0x4e) }]]) {
      const { flash, error } = await update(faultsAt({ 3: mishap }));
      expect([flash, error]).toEqual([clean.flash, undefined]);
    }
  });

  it('writes the same from a file with spaces around its lines', async () => {
    const { flash, error } = await update(undefined, fileOf(['  ', ...lines.map((line) => ` ${line} \t`)]));
    expect([flash, error]).toEqual([(await update()).flash, undefined]);
  });

  it('writes nothing to another processor', async () => {
    const { flash, error } = await update(() => [{ data: bytes(0x41, 0x4b) }]);
    expect([flash.size, error?.message]).toEqual([0, expect.stringContaining('Nothing was written')]);
  });

  it('says how far it got, and what to do', async () => {
    const { error } = await update(faultsAt({ 3: mishaps.disconnect() }));
    expect(error).toMatchObject({
      code: 'io',
      message: expect.stringContaining('2 of 8 blocks'),
      hint: expect.stringContaining('Do not dive'),
    });
  });
});

describeRealData('real OSTC dumps', () => {
  it.each([
    ['kz01', { model: 0, firmware: 282, serial: 155 }, 5, 'a91c4ba190f038f3'],
    ['kz22', { model: 1, firmware: 350, serial: 1076 }, 9, '55c2777ebaf25582'],
    ['kz28', { model: 2, firmware: 512, serial: 2726 }, 2, 'bd49688a97247d58'],
  ])("%s gives the reference's records", async (name, device, count, expected) => {
    const memory = Uint8Array.from(readFileSync(realPath(`corpus/dumps/ostc/${name}-dump.bin`)));
    const outcome = await outcomeOf(divesInDump(model, memory));
    expect([outcome.error, outcome.warnings, outcome.ofType('devinfo')]).toEqual([
      undefined,
      [],
      [{ type: 'devinfo', ...device }],
    ]);
    const digests = outcome.dives.map(({ record }) => digest(record.data));
    expect([digests.length, digest(digests.join())]).toEqual([count, expected]);
  });
});

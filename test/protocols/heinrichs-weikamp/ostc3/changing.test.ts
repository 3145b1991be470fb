import { describe, expect, it } from 'vitest';
import { checkFirmware, findModel, resultOf, supports, updateFirmware, writeMemory } from '../../../../src/index.js';
import {
  readSetting, readVersion, resetSettings, writeCustomText, writeSetting
} from '../../../../src/protocols/heinrichs-weikamp/ostc3/index.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, fastForward, faultsAt, mishaps, virtualLink } from '../../../../src/testing/index.js';
import { digest } from '../../../support/fixtures.js';
import { bench, outcomeOf, writesIn } from '../../../support/running.js';
import { image, imageFile, part, partsFile } from './firmware.js';

const [model, ostc4] = ['OSTC 3', 'OSTC 4'].map(findModel);
const fast = { baudRate: Infinity, chunkSize: Infinity };

describe('settings', () => {
  it('reads back what was written, until they are reset', async () => {
    const { transport } = bench(emulate(model));
    const read = () => resultOf(readSetting(model, transport, 0x10, 4));
    const before = await read();
    await resultOf(writeSetting(model, transport, 0x10, bytes(32, 0, 1, 33)));
    expect(await read()).toEqual(bytes(32, 0, 1, 33));
    await resultOf(resetSettings(model, transport));
    expect(await read()).toEqual(before);
  });

  it('sends no value of the wrong size, whose rest would act as commands', async () => {
    const { transport, lines } = bench(emulate(model));
    expect((await outcomeOf(writeSetting(model, transport, 0x20, bytes(1, 0x78)))).error?.code).toBe('timeout');
    expect(writesIn(lines)).not.toContain('77');
  });

  it('fails when the device keeps another value', async () => {
    const { transport } = bench(emulate(model), { fault: faultsAt({ 8: () => [{ data: bytes(5, 0x4d) }] }) });
    const { error } = await outcomeOf(writeSetting(model, transport, 0x20, bytes(9)));
    expect(error?.message).toBe('Setting 0x20 reads 05 after 09 was written');
  });

  it('opens nothing for a bad argument', async () => {
    const { transport, lines } = bench(emulate(model));
    const calls = [
      readSetting(model, transport, 256, 1),
      readSetting(ostc4, transport, 1, 2),
      writeSetting(model, transport, 1, bytes()),
      writeCustomText(model, transport, 'x'.repeat(61)),
    ];
    for (const call of calls) expect((await outcomeOf(call)).error?.code).toBe('invalid-argument');
    expect(lines).toEqual([]);
  });

  it('gives the text of an OSTC 4 without the zero that ends it', async () => {
    const { transport } = bench(emulate(ostc4));
    await resultOf(writeCustomText(ostc4, transport, 'Mine'));
    expect((await resultOf(readVersion(ostc4, transport))).customText).toBe('Mine');
  });

  it('regains step after a new custom text has changed the identity', async () => {
    const { transport } = bench(emulate(model), { fault: faultsAt({ 4: mishaps.lost() }) });
    await resultOf(writeCustomText(model, transport, 'Mine'));
    expect((await resultOf(readVersion(model, transport))).customText).toBe('Mine');
  });
});

describe('writing memory', () => {
  it('is not for the fourth generation', () =>
    expect([supports(model, 'write'), supports(ostc4, 'write')]).toEqual([true, false]));

  it('erases more blocks than one command can count', async () => {
    const device = emulate(model, { firmware: 0x0300 });
    const erased: string[] = [];
    let isErasing = false;
    // Without a trace, which for a mebibyte is slow.
    const connect = (onAnswer) => {
      const port = device.connect(onAnswer);
      const receive = (data: Uint8Array) => {
        if (isErasing) erased.push(toHex(data));
        isErasing = data.length === 1 && data[0] === 0x42;
        port.receive(data);
      };
      return { ...port, receive };
    };
    const transport = virtualLink({ ...device, connect }, { ...fast, scheduler: fastForward() });
    const { error } = await outcomeOf(
      writeMemory(model, transport, { address: 0, data: new Uint8Array(257 * 0x1000) }, { readBack: false }),
    );
    expect([erased, error]).toEqual([['000000FF', '0FF00002'], undefined]);
  });
});

describe('a firmware update', () => {
  const file = imageFile();
  const parts = [part(0xff, 300), part(0xfe, 9000)];
  async function update(named, firmware: Uint8Array, fault?, device = named) {
    const installed: string[] = [];
    const emulator = emulate(device, {
      firmware: 0x0300,
      onInstall: (data: Uint8Array) => void installed.push(digest(data)),
    });
    const { transport, lines } = bench(emulator, { ...fast, fault });
    return { installed, lines, ...(await outcomeOf(updateFirmware(named, transport, firmware))) };
  }

  it.each([
    ['ends before its checksum', model, file.subarray(0, 41 * 100)],
    ['checksum is wrong', model, file.with(50, file[50] === 0x30 ? 0x31 : 0x30)],
    ['line 2 should hold', model, bytes(file.subarray(0, 41), file.subarray(82))],
    ['line 1 is not', model, partsFile(...parts)],
    ['checksum is wrong', ostc4, file],
    ['only 3 bytes', ostc4, bytes(1, 2, 3)],
    ['part 2 has an impossible length', ostc4, partsFile(parts[0], parts[1].subarray(0, -1))],
    ['part 1 has an impossible length', ostc4, new Uint8Array(44)],
  ])('refuses a file: %s', (reason, named, bad) => expect(() => checkFirmware(named, bad)).toThrow(reason));

  it('installs the image in spite of a lost answer', async () => {
    const { installed, error, ofType } = await update(model, file, faultsAt({ 20: mishaps.lost() }));
    expect([installed, error, ofType('progress').at(-1).current]).toEqual([[digest(image())], undefined, 10_000]);
  });

  it.each([model, ostc4])('goes on in service mode although the welcome was lost: $product', async (named) => {
    const { installed, error } = await update(
      named,
      named === model ? file : partsFile(...parts),
      faultsAt({ 0: mishaps.lost() }),
    );
    expect([installed, error]).toEqual([(named === model ? [image()] : parts).map(digest), undefined]);
  });

  it.each(['serial', 'ble'] as const)('of real size reaches an OSTC 4 at its true rate over %s', async (transport) => {
    const large = [part(0xff, 800_000), part(0xfe, 60_000), part(0x10, 700_000)];
    const installed: string[] = [];
    const emulator = emulate(ostc4, { transport, onInstall: (data: Uint8Array) => void installed.push(digest(data)) });
    const link = virtualLink(emulator, { scheduler: fastForward() });
    const { error, warnings } = await outcomeOf(updateFirmware(ostc4, link, partsFile(...large)));
    expect([installed, error, warnings]).toEqual([large.map(digest), undefined, []]);
  });

  it('installs nothing that reads back wrong', async () => {
    const { installed, error, lines } = await update(model, file, (data: Uint8Array) =>
      data.length > 4096 ? mishaps.changed()(data) : [{ data }],
    );
    expect([installed, writesIn(lines).at(-1)]).toEqual([[], 'FF']);
    expect(error?.message).toMatch(/does not read back.*Verifying stopped after 0 of.*old firmware is still installed/);
  });

  it('leaves a device of the other generation alone', async () => {
    const { error, lines } = await update(model, file, undefined, ostc4);
    expect([error?.code, writesIn(lines)]).toEqual(['invalid-argument', ['AAABCDEF', '60', '69', 'FF']]);
  });

  it('waits while an OSTC 4 stores a part, and says where it stopped', async () => {
    const slow = await update(ostc4, partsFile(...parts), faultsAt({ 10: mishaps.late(7000) }));
    expect([slow.installed, slow.error]).toEqual([parts.map(digest), undefined]);
    const { error } = await update(ostc4, partsFile(...parts), faultsAt({ 10: mishaps.lost() }));
    expect(error).toMatchObject({
      message: expect.stringContaining('part 2 of 2'),
      hint: expect.stringContaining('Do not dive'),
    });
  });
});

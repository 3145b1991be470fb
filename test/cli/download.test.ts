import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toHex } from '../../src/streams/index.js';
import { faultsAt, mishaps, type Fault } from '../../src/testing/index.js';
import { bridge, resultOf, run, start } from '../support/command.js';
import { Dice } from '../support/dice.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const { emulator, data, dives } = sampleDevice('iconhd', 'ring');
const DOWNLOAD = ['-d', 'Mares Puck Pro', 'download', '-f', 'json'];
const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);

async function downloaded(args: string[], fault?: Fault) {
  const result = await run(...DOWNLOAD, ...args, (await bridge(emulator, fault)).address);
  return { ...result, data: dataIn(result.stdout) };
}

describe('download', () => {
  it('stops at a fingerprint, a limit, or what is picked', async () => {
    expect((await downloaded(['-p', '15001900020002007900'])).data).toEqual(data.slice(0, 2));
    expect(await downloaded(['-l', '1'])).toMatchObject({ status: 0, data: data.slice(0, 1) });
    expect((await downloaded(['--pick', '4,1-2'])).data).toEqual(data.toSpliced(2, 1));
    expect((await run(...DOWNLOAD, '--list', (await bridge(emulator)).address)).stdout).toMatch(
      /\n3 +472 +15001900020002007900 +2021-03-02 21:25\n/,
    );
  });

  it('leaves well-formed output with the dives so far when the link drops, or reconnects', async () => {
    const fault = faultsAt({ 10: mishaps.disconnect() });
    expect(await downloaded([], fault)).toMatchObject({
      status: 1,
      data: data.slice(0, 1),
      stderr: expect.stringContaining('was lost'),
    });
    expect(await downloaded(['--reconnect', '1'], fault)).toMatchObject({ status: 0, data });
  });

  it('tells of a silent device', async () => {
    const { status, stderr } = await downloaded(['--timeout', '50', '--retries', '0'], () => []);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: The Mares Puck Pro never answered.*\nCheck the port.*\nThe trace .*\n.*\n$/),
    ]);
  });

  it("keeps dctool's cache, but only after a whole download", async () => {
    const cache = scratch()('cache');
    await downloaded(['-c', cache], faultsAt({ 10: mishaps.disconnect() }));
    await downloaded(['-c', cache, '-l', '1']);
    expect(readdirSync(cache)).toEqual([]);
    expect((await downloaded(['-c', cache])).data).toEqual(data);
    expect(toHex(readFileSync(`${cache}/iconhd-00003039.bin`))).toBe('01002800040002007900');
    expect(await downloaded(['-c', cache])).toMatchObject({ status: 0, data: [] });
  });

  it('records a trace that replays, also of a limited download', async () => {
    const log = scratch()('trace.log');
    await run('-l', log, ...DOWNLOAD, '-l', '2', (await bridge(emulator)).address);
    const { status, stdout } = await run('replay', '-f', 'json', log);
    expect([status, dataIn(stdout)]).toEqual([0, data.slice(0, 2)]);
  });

  it('at Ctrl-C says goodbye, and keeps the dives so far', async () => {
    const ostc = sampleDevice('ostc3', 'compact-index');
    const { address, device } = await bridge(ostc.emulator, (answer, index) => {
      if (index === 6) child.kill('SIGINT');
      return [{ data: answer, delay: index === 6 ? 500 : 0 }];
    });
    const child = start('-d', 'OSTC 3', 'download', '-f', 'json', address);
    const { status, stdout } = await resultOf(child);
    expect([status, dataIn(stdout)]).toEqual([130, ostc.data.slice(0, 1)]);
    expect(device.heard).toMatch(/66..66..FF$/);
  });
});

it('dump writes the memory', async () => {
  const { status, bytes } = await run('-d', 'Puck Pro', 'dump', (await bridge(emulator)).address);
  expect([status, bytes.length, toHex(bytes.subarray(0xa000, 0xa000 + dives[3].length))]).toEqual([
    0,
    0x40000,
    data[3],
  ]);
});

describe('a logbook', () => {
  const many = sampleDevice('iconhd', 'ring', { count: 60 });
  const exported = async (logbook: string) => {
    const { status, stdout, stderr } = await run('export', '-f', 'json', logbook);
    return { status, stderr, data: dataIn(stdout) };
  };

  it('loses no stored dive to kill -9, and keeps no half one', async () => {
    const logbook = scratch()('logbook');
    const dice = new Dice('kill');
    let stored = 0;
    for (let round = 0; round < 8; round++) {
      const [answer, wait] = [8 + 2 * stored + dice.int(0, 30), dice.int(0, 6)];
      const { address } = await bridge(many.emulator, (chunk, index) => {
        if (index === answer) setTimeout(() => child.kill('SIGKILL'), wait);
        return [{ data: chunk }];
      });
      const child = start(...DOWNLOAD, '--logbook', logbook, address);
      const { stdout } = await resultOf(child);
      const now = await exported(logbook);
      expect(now).toEqual({ status: 0, stderr: '', data: many.data.slice(0, now.data.length) });
      expect(now.data.length).toBeGreaterThanOrEqual(stored + stdout.split('"record"').length - 1);
      stored = now.data.length;
    }
    await run(...DOWNLOAD, '--logbook', logbook, (await bridge(many.emulator)).address);
    expect([stored > 0, (await exported(logbook)).data]).toEqual([true, many.data]);
  });

  it('takes two downloads at once', async () => {
    const logbook = scratch()('logbook');
    const { address } = await bridge(many.emulator);
    const results = await Promise.all([1, 2].map(() => run(...DOWNLOAD, '--logbook', logbook, address)));
    expect([results.map(({ status }) => status), readdirSync(logbook).length]).toEqual([[0, 0], 61]);
    expect(await exported(logbook)).toEqual({ status: 0, stderr: '', data: many.data });
  });

  it('is exported but for a damaged file, which is named', async () => {
    const logbook = scratch()('logbook');
    await downloaded(['--logbook', logbook]);
    writeFileSync(`${logbook}/${readdirSync(logbook).find((name) => name.includes('01002800'))}`, '{');
    expect(await exported(logbook)).toEqual({
      status: 1,
      stderr: expect.stringContaining('01002800'),
      data: data.slice(1),
    });
  });
});

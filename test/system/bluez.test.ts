// The built command, the real bindings of @stoprocent/noble and a real D-Bus daemon, with a stand-in for BlueZ on it.
import { spawn } from 'node:child_process';
import { expect, it, vi } from 'vitest';
import { COMMAND, resultOf } from '../support/command.js';
import { fakeBluez, privateBus } from '../support/devices/bluez.js';
import { sampleDevice } from '../support/kits.js';

const { emulator, data } = sampleDevice('petrel', 'over-ble');
const start = (env: object, ...args: string[]) =>
  spawn(process.execPath, [COMMAND, '--radio', 'stoprocent', ...args], { env: { ...process.env, ...env } });
const run = (env: object, ...args: string[]) => resultOf(start(env, ...args));

it('finds the one device in range beside one that is remembered, connects at the third try, and downloads', async () => {
  const { env, state } = await fakeBluez(emulator, { failsToConnect: 2 });
  const { status, stdout, stderr } = await run(env, 'download', '-t', 'ble', '-f', 'json');
  expect([status, stderr]).toEqual([0, expect.stringContaining('Found AA:BB:CC:00:00:01')]);
  expect(JSON.parse(stdout).dives.map(({ record }) => record.data)).toEqual(data);
  expect(state.isConnected).toBe(false);
});

it('leaves no connection behind when the command is killed', async () => {
  const { env, state } = await fakeBluez(emulator);
  const child = start(env, '-d', 'Petrel 2', 'download', 'aa:bb:cc:00:00:01');
  await vi.waitUntil(() => state.packets > 0, { timeout: 30_000, interval: 1 });
  child.kill('SIGKILL');
  expect(state.isConnected).toBe(true);
  await vi.waitFor(() => expect(state.isConnected).toBe(false), 10_000);
});

it.each([
  ['is off', () => fakeBluez(emulator, { isPowered: false }), /Bluetooth is off/],
  ['has no adapter', () => fakeBluez(emulator, { hasAdapter: false }), /there is no adapter/],
  ['does not run', async () => ({ env: await privateBus() }), /BlueZ does not answer.*\n.*systemctl/],
])('explains a BlueZ that %s', async (_, setUp, message) => {
  const { status, stderr } = await run((await setUp()).env, 'scan', '-t', 'ble');
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

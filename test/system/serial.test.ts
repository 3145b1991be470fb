// The built command, the real serialport, and a pair of pseudo-terminals from socat.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { firstValueFrom, lastValueFrom, filter } from 'rxjs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { download, whenFree } from '../../src/index.js';
import { serial } from '../../src/node.js';
import { faultsAt, mishaps, type Emulator, type Fault } from '../../src/testing/index.js';
import { COMMAND, responder, resultOf, run } from '../support/command.js';
import { traceOf } from '../support/fixtures.js';
import { kits, sampleDevice } from '../support/kits.js';
import { pseudoTerminals } from '../support/pseudo-terminals.js';
import { outcomeOf, writesIn } from '../support/running.js';

async function onPseudoTerminal(emulator: Emulator, fault?: Fault) {
  const { path, socat } = await pseudoTerminals();
  const device = responder(emulator, fault);
  const link = await new Promise<any>((resolve) => {
    const subscription = serial(path('device')).subscribe(resolve);
    onTestFinished(() => subscription.unsubscribe());
  });
  const ignore = () => undefined;
  link.incoming.subscribe({
    next: device.attach({ write: (data) => link.write(data).subscribe({ error: ignore }), drop: () => socat.kill() }),
    error: ignore,
  });
  await lastValueFrom(link.configure({ baudRate: 14_400 }), { defaultValue: undefined });
  return { port: path('host'), device, path };
}

const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);

it.each(kits.filter(({ family }) => ['atom2', 'iconhd', 'ostc3', 'petrel'].includes(family)))(
  '$family: downloads, says goodbye, exits, and its log replays',
  async ({ family, kit }) => {
    const { model, emulator, data } = sampleDevice(family, kit.cases[0].name);
    const { port, device, path } = await onPseudoTerminal(emulator);
    const { status } = await run('-d', model.name, '-l', path('trace.log'), 'download', '-o', path('dives.json'), port);
    expect([status, dataIn(readFileSync(path('dives.json'), 'utf8'))]).toEqual([0, data]);
    // All that the reference sent, down to its goodbye.
    await vi.waitFor(() =>
      expect(device.heard).toBe(writesIn(traceOf(family, kit.cases[0].name).split('\n')).join('')),
    );

    const replayed = await run('replay', '--strict', '-f', 'json', path('trace.log'));
    expect([replayed.status, dataIn(replayed.stdout)]).toEqual([0, data]);
  },
);

const { model, emulator, data } = sampleDevice('iconhd', 'ring');

it('recovers from a lost and a doubled answer', async () => {
  const { port } = await onPseudoTerminal(emulator, faultsAt({ 10: mishaps.lost(), 19: mishaps.doubled() }));
  expect(await outcomeOf(download(model, serial(port), { timeout: 500 }))).toMatchObject({ data, error: undefined });
});

it('notices an unplug, and exits with the dives so far', async () => {
  const { port } = await onPseudoTerminal(emulator, faultsAt({ 10: mishaps.disconnect() }));
  const { status, stdout, stderr } = await run('-d', model.name, 'download', '-f', 'json', port);
  expect([status, dataIn(stdout), stderr]).toEqual([1, data.slice(0, 1), expect.stringContaining('was lost')]);
});

it('refuses a port that is in use, and one that is no port', async () => {
  const { path } = await onPseudoTerminal(emulator);
  expect(await run('-d', model.name, 'download', path('device'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the port is busy'),
  });
  expect(await run('-d', model.name, 'download', '/dev/null')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not a serial port'),
  });
});

it('frees the port after an unsubscription', async () => {
  const { port } = await onPseudoTerminal(emulator);
  const transport = serial(port);
  await firstValueFrom(download(model, transport).pipe(filter(({ type }) => type === 'dive')));
  await firstValueFrom(whenFree(transport));
  expect((await outcomeOf(download(model, serial(port)))).data).toEqual(data);
});

async function withoutBreak(device: string, ...nodeFlags: string[]) {
  const { path } = await pseudoTerminals();
  execFileSync('cc', ['-shared', '-fPIC', '-o', path('lines.so'), 'test/support/devices/modem-lines.c', '-ldl']);
  const args = [...nodeFlags, COMMAND, '-d', device, 'download', '--timeout', '50', '--retries', '0', path('host')];
  return (await resultOf(spawn(process.execPath, args, { env: { ...process.env, LD_PRELOAD: path('lines.so') } })))
    .stderr;
}

it('sets each modem line with one call, as the reference does, on an adapter that has no break', async () => {
  // dctool, on such a port: DTR on, then RTS on for the request and off for the answer.
  const calls = (await withoutBreak('Suunto Vyper 2')).match(/^(port|warning):.*/gm);
  expect(calls).toEqual(['port: dtr=1 rts=1', 'port: dtr=1 rts=1', 'port: dtr=1 rts=0']);
});

it('reports the lines that it cannot set there without koffi, and a break that a device needs', async () => {
  const inline = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;
  const hook = inline(`export const resolve = (name, context, next) => next(name.replace('koffi', 'absent'), context)`);
  const withoutKoffi = inline(`import { register } from 'node:module'; register("${hook}")`);
  expect(await withoutBreak('Suunto Vyper 2', '--import', withoutKoffi)).toMatch(
    /warning: DTR could not be set[^]*warning: RTS/,
  );
  expect(await withoutBreak('Sensus Pro')).toMatch(/warning: The break could not be set/);
});

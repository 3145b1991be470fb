import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { Observable } from 'rxjs';
import { DiveStreamError } from '../../streams/errors.js';
import { packageOf, type NobleStack } from './noble-stacks.js';
import type { Noble } from './noble.js';
import { failureToStart, notLoaded } from './radio-errors.js';

/**
 * noble's bindings run in a process of their own. In ours they would keep Node from ever exiting, take over Ctrl-C and
 * print to standard output; and where the kernel has no Bluetooth, or macOS gives no permission, they abort the process.
 */
const HOST = `
const tell = (...message) => process.connected && process.send(message);
process.on('uncaughtException', (error) => tell('failed', { code: error.code, message: error.message }));
const held = new Set();
process.on('disconnect', () => {
  if (held.size === 0) process.exit();
  // BlueZ keeps a connection after the program that made it has gone.
  setTimeout(() => process.exit(), 500);
  for (const id of held) bindings.disconnect(id);
});
const [made, options] = [require(process.argv[1]), JSON.parse(process.argv[2])];
const bindings = made.prototype instanceof require('events') ? new made(options) : made(options);
bindings.emit = (event, ...values) => {
  if (event === 'disconnect' || (event === 'connect' && values[1])) held.delete(values[0]);
  tell(event, ...values);
};
process.on('message', ([method, ...values]) => {
  if (method === 'connect') held.add(values[0]);
  bindings[method](...values);
});
tell('ready', JSON.parse(process.argv[3]).filter((method) => method in bindings));
(bindings.start ?? bindings.init).call(bindings);
// Ctrl-C reaches this process too, and must leave the link up for the goodbye.
process.removeAllListeners('SIGINT').on('SIGINT', () => {});
`;

const CALLS = [
  'startScanning',
  'stopScanning',
  'connect',
  'cancelConnect',
  'disconnect',
  'discoverServices',
  'discoverCharacteristics',
  'notify',
  'read',
  'write',
];

type NobleClass = new (bindings: EventEmitter) => Noble & EventEmitter;

function loadParts(stack: NobleStack): { bindingsPath: string; Core: NobleClass } {
  const load = createRequire(import.meta.url);
  try {
    return {
      bindingsPath: load.resolve(`${packageOf(stack)}/${stack.bindings}`),
      Core: load(`${packageOf(stack)}/lib/noble`) as NobleClass,
    };
  } catch (cause) {
    throw notLoaded(stack, cause);
  }
}

/** A noble on the stack's bindings, whose process lives for as long as the subscriber stays. */
export const hostedNoble = (stack: NobleStack): Observable<Noble> =>
  new Observable((subscriber) => {
    const { bindingsPath, Core } = loadParts(stack);
    const values = [bindingsPath, JSON.stringify(stack.options ?? {}), JSON.stringify(CALLS)];
    const host = spawn(process.execPath, ['--input-type=commonjs', '--eval', HOST, ...values], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      windowsHide: true,
    });
    const bindings = Object.assign(new EventEmitter(), { init: () => undefined, start: () => undefined });
    const noble = new Core(bindings);
    // Both packages print their warnings.
    noble.removeAllListeners('warning').on('warning', () => undefined);

    const fail = (cause: { code?: string; message: string }): void =>
      subscriber.error(
        noble.state === 'unknown'
          ? failureToStart(stack, cause)
          : new DiveStreamError('io', `Bluetooth stopped working (${cause.message})`, { cause }),
      );
    const forward = (method: string): [string, unknown] => [
      method,
      (...values: unknown[]) => host.connected && host.send([method, ...values]),
    ];
    // The bindings for BlueZ tell of these failures only in a warning.
    const heed = (warning: string): void => {
      const [, step, reason = ''] = /(init|startScanning) failed: (.*)/s.exec(warning) ?? [];
      if (step === 'init') fail({ message: reason });
      else if (step) noble.emit('scanRefused', reason);
    };
    const receive = (event: string, values: unknown[]): void => {
      if (event === 'failed') fail(values[0] as Error);
      else if (event === 'warning') heed(String(values[0]));
      else if (event !== 'ready') bindings.emit(event, ...values);
      else {
        Object.assign(bindings, Object.fromEntries((values[0] as string[]).map(forward)));
        subscriber.next(noble);
      }
    };
    host.on('message', ([event, ...values]: [string, ...unknown[]]) => {
      try {
        receive(event, values);
      } catch (error) {
        // noble throws at news of a device that it has forgotten, as after the adapter was turned off.
        fail(error as Error);
      }
    });
    host.on('error', fail);
    host.on('exit', (status, signal) => fail(new Error(`its process ended with ${signal ?? status}`)));
    return () => {
      if (host.connected) host.disconnect();
    };
  });

import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { Observable, ReplaySubject, share } from 'rxjs';
import { DiveStreamError } from '../../streams/errors.js';
import { notInstalled } from '../native.js';
import type { Noble } from './noble.js';

const PACKAGE = '@abandonware/noble';
const NEEDS = 'It is compiled as it installs, with a C++ compiler, make and Python, and again for a new Node version.';

/**
 * noble's native half runs in a process of its own. In ours it would keep Node from ever exiting, take over Ctrl-C and
 * print to standard output; and where the kernel has no Bluetooth, merely loading it makes Node 24 abort.
 */
const HOST = `
const tell = (...message) => process.connected && process.send(message);
process.on('uncaughtException', (error) => tell('failed', { code: error.code, message: error.message }));
process.on('disconnect', () => process.exit());
const bindings = require(process.argv[1])({});
bindings.emit = tell;
process.on('message', ([method, ...values]) => bindings[method](...values));
bindings.init();
// Ctrl-C reaches this process too, and must leave the link up for the goodbye.
process.removeAllListeners('SIGINT').on('SIGINT', () => {});
tell('ready');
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

function failureToStart(cause: { code?: string; message: string }): DiveStreamError {
  if (/MODULE_NOT_FOUND|DLOPEN/.test(cause.code ?? '') || /native build|\.node\b/.test(cause.message))
    return notInstalled(PACKAGE, 'Bluetooth LE', new Error(cause.message), NEEDS);
  if (/EPERM|EACCES/.test(cause.code ?? cause.message)) return notAllowed();
  return new DiveStreamError('no-device', 'This computer has no Bluetooth that can be used', {
    hint: `Plug in or turn on a Bluetooth adapter. The system said: ${cause.message}`,
    cause,
  });
}

export const notAllowed = (): DiveStreamError =>
  new DiveStreamError('no-access', 'This program is not allowed to use Bluetooth', {
    hint:
      'On Linux, run: sudo setcap cap_net_raw+eip "$(readlink -f "$(which node)")". ' +
      'On macOS, allow your terminal under Privacy & Security, Bluetooth.',
  });

function loadParts(): { bindingsPath: string; withBindings: (bindings: EventEmitter) => Noble } {
  const load = createRequire(import.meta.url);
  try {
    return {
      bindingsPath: load.resolve(`${PACKAGE}/lib/resolve-bindings`),
      withBindings: load(`${PACKAGE}/with-bindings`) as (bindings: EventEmitter) => Noble,
    };
  } catch (cause) {
    throw notInstalled(PACKAGE, 'Bluetooth LE', cause, NEEDS);
  }
}

const hosted = new Observable<Noble>((subscriber) => {
  const { bindingsPath, withBindings } = loadParts();
  const host = spawn(process.execPath, ['--input-type=commonjs', '--eval', HOST, bindingsPath], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    serialization: 'advanced',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    windowsHide: true,
  });
  const forwarders = CALLS.map((method): [string, unknown] => [
    method,
    (...values: unknown[]) => host.connected && host.send([method, ...values]),
  ]);
  const bindings = Object.assign(new EventEmitter(), { init: () => undefined }, Object.fromEntries(forwarders));
  const noble = withBindings(bindings);
  noble.on('warning', () => undefined);

  let isReady = false;
  const fail = (cause: { code?: string; message: string }): void =>
    subscriber.error(
      isReady
        ? new DiveStreamError('io', `Bluetooth stopped working (${cause.message})`, { cause })
        : failureToStart(cause),
    );
  host.on('message', ([event, ...values]: [string, ...unknown[]]) => {
    if (event === 'failed') fail(values[0] as Error);
    else if (event !== 'ready') bindings.emit(event, ...values);
    else {
      isReady = true;
      subscriber.next(noble);
    }
  });
  host.on('error', fail).on('exit', (status, signal) => fail(new Error(`its process ended with ${signal ?? status}`)));
  return () => {
    if (host.connected) host.disconnect();
  };
});

/** The computer's own radio, for as long as anyone is subscribed. */
export const systemNoble: Observable<Noble> = /* @__PURE__ */ hosted.pipe(
  share({ connector: () => new ReplaySubject(1) }),
);

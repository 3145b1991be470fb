import { DiveStreamError, messageOf, type ErrorCode } from '../../streams/errors.js';
import { notInstalled } from '../common/native.js';
import { packageOf, type NobleStack } from './noble-stacks.js';

/** What can stand in the way of a scan. The later one is in this list, the more it says about the machine. */
const OBSTACLES = ['package', 'service', 'permission', 'scan', 'adapter'] as const;
type Obstacle = (typeof OBSTACLES)[number];

export class RadioError extends DiveStreamError {
  readonly obstacle: Obstacle;

  constructor(obstacle: Obstacle, code: ErrorCode, message: string, hint: string | undefined, cause?: unknown) {
    super(code, message, { hint, cause });
    this.obstacle = obstacle;
  }
}

const ALLOW_TERMINAL = 'allow your terminal under System Settings, Privacy & Security, Bluetooth';
const USE_BLUEZ = 'On Linux, use BlueZ instead: install @stoprocent/noble, and start the service "bluetooth".';

const notAllowed = (hint: string, cause?: unknown): RadioError =>
  new RadioError('permission', 'no-access', 'This program is not allowed to use Bluetooth', hint, cause);

const RAW_SOCKET_RIGHTS =
  'On Linux, run: sudo setcap cap_net_raw+eip "$(readlink -f "$(which node)")". ' + `On macOS, ${ALLOW_TERMINAL}.`;

export function unusable(state: string): RadioError {
  if (state === 'unauthorized') return notAllowed(RAW_SOCKET_RIGHTS);
  if (state === 'unknown') {
    const hint = `Check that there is an adapter. If macOS asks for permission, give it and try again, or ${ALLOW_TERMINAL}.`;
    return new RadioError('permission', 'no-device', 'The system did not say whether Bluetooth is on', hint);
  }
  return new RadioError(
    'adapter',
    'no-device',
    `Bluetooth is off, or there is no adapter (its state is "${state}")`,
    'Turn Bluetooth on. Bluetooth LE needs an adapter of version 4.0 or later.',
  );
}

export const cannotScan = (cause: unknown): RadioError =>
  new RadioError(
    'scan',
    'io',
    `The Bluetooth adapter did not start to scan (${messageOf(cause)})`,
    'Turn Bluetooth off and on again, and close other programs that scan.',
    cause,
  );

/** noble does not learn whether an adapter took the parameters of an extended scan, so silence proves nothing there. */
export const deafAdapter = (): RadioError =>
  new RadioError(
    'scan',
    'io',
    'The Bluetooth adapter refused the usual scan, and heard nothing at all with the commands of Bluetooth 5',
    `If the device is near and in its Bluetooth mode, this adapter cannot be driven directly. ${USE_BLUEZ}`,
  );

export function notLoaded(stack: NobleStack, cause: unknown, name = packageOf(stack)): RadioError {
  const { code, message, hint } = notInstalled(name, 'Bluetooth LE', cause, stack.needs);
  return new RadioError('package', code, message, hint, cause);
}

/** What the bindings said, or how their process ended, before they had told the adapter's state. */
export function failureToStart(stack: NobleStack, cause: { code?: string; message: string }): RadioError {
  const said = `${cause.code ?? ''} ${cause.message}`;
  const error = new Error(cause.message);
  if (said.includes('"dbus-next"')) return notLoaded(stack, error, 'dbus-next@npm:@jellybrick/dbus-next@0.10');
  if (/MODULE_NOT_FOUND|DLOPEN|native build|\.node\b/.test(said)) return notLoaded(stack, error);
  if (said.includes('SIGABRT'))
    return notAllowed(`macOS ends a program that uses it without permission: ${ALLOW_TERMINAL}.`, cause);
  if (said.includes('No BlueZ adapter')) return unusable('unsupported');
  if (stack.bindings.includes('dbus')) {
    if (/denied|rejected|not allowed|EACCES/i.test(said))
      return notAllowed('Run: sudo usermod -aG bluetooth "$USER", and log in again.', cause);
    const hint = 'Install the package "bluez", and run: sudo systemctl enable --now bluetooth';
    return new RadioError('service', 'no-device', `BlueZ does not answer (${cause.message})`, hint, cause);
  }
  if (/EPERM|EACCES/.test(said)) return notAllowed(RAW_SOCKET_RIGHTS, cause);
  const hint = `Plug in or turn on a Bluetooth adapter. The system said: ${cause.message}`;
  return new RadioError('service', 'no-device', 'This computer has no Bluetooth that can be used', hint, cause);
}

export interface Refusal {
  stack: NobleStack;
  error: RadioError;
}

export const described = ({ stack, error }: Refusal): string =>
  `${stack.title}: ${error.message}. ${error.hint ?? ''}`.trim();

/** The most telling of the failures, with the others below its hint. */
export function summedUp(refusals: Refusal[]): DiveStreamError {
  const weight = ({ error }: Refusal): number => OBSTACLES.indexOf(error.obstacle);
  // Where no package loads, the one to install is the first, which needs no compiler.
  const { error } = refusals.reduce((best, next) => (weight(next) >= Math.max(weight(best), 1) ? next : best));
  const others = refusals.filter((other) => other.error.message !== error.message);
  return error.reworded(error.message, [error.hint, ...others.map((other) => `With ${described(other)}`)].join('\n'));
}

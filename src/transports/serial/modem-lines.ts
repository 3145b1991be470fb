import { realpath } from 'node:fs/promises';
import { getSystemErrorName } from 'node:util';
import type { Signal } from '../../streams/wire/link.js';
import { loadOptional } from '../common/native.js';
import type { SerialHandle } from './binding.js';
import { isUnix } from './direct.js';

export type Levels = Record<Signal, boolean>;

/** Opening a port raises DTR and RTS, or should. */
export const OPENING_LEVELS: Readonly<Levels> = { dtr: true, rts: true, break: false };

/** How a port, or its driver, says that it lacks a line. */
export const LACKS_LINE = /inappropriate ioctl|invalid argument|not supported|ENOTTY|EINVAL|ENOTSUP|EOPNOTSUPP/i;

/** The processors on which Linux has the request numbers below. */
const USUAL_PROCESSORS = ['x64', 'ia32', 'arm', 'arm64', 'riscv64', 'loong64', 's390x'];
const [TIOCMBIS, TIOCMBIC, TIOCSBRK, TIOCCBRK] = [0x5416, 0x5417, 0x5427, 0x5428];
const MODEM_BITS = { dtr: 0x002, rts: 0x004 };

interface Koffi {
  load(library: null): { func(declaration: string): (...values: unknown[]) => number };
  errno(): number;
}

type LineSetter = (fd: number, signal: Signal, on: boolean) => void;

async function loadSetter(): Promise<LineSetter> {
  const { default: koffi } = await loadOptional<{ default: Koffi }>('koffi', 'Setting one modem line');
  const ioctl = koffi.load(null).func('int ioctl(int, unsigned long, ...)');
  return (fd, signal, on) => {
    const result =
      signal === 'break'
        ? ioctl(fd, on ? TIOCSBRK : TIOCCBRK, 'void *', null)
        : ioctl(fd, on ? TIOCMBIS : TIOCMBIC, 'int *', [MODEM_BITS[signal]]);
    if (result < 0) throw new Error(getSystemErrorName(-koffi.errno()));
  };
}

let loading: Promise<LineSetter | undefined> | undefined;

/** Linux's own calls, if the package that makes them is installed. */
export async function directSetter(): Promise<LineSetter | undefined> {
  if (process.platform !== 'linux' || !USUAL_PROCESSORS.includes(process.arch)) return undefined;
  return (loading ??= loadSetter().catch(() => undefined));
}

/**
 * Brings the `changed` lines to their levels. serialport can only set all at once, and clears the break first, so on an
 * adapter that has no break it never reaches DTR and RTS. On Linux each line is therefore set by itself.
 */
export async function setLines(port: SerialHandle, levels: Levels, changed: Signal[]): Promise<void> {
  const setter = isUnix(port) ? await directSetter() : undefined;
  if (!setter || !isUnix(port)) return port.set({ dtr: levels.dtr, rts: levels.rts, brk: levels.break });
  for (const signal of changed) setter(port.fd ?? -1, signal, levels[signal]);
}

/** Reading the lines fails only where there are none. */
export const hasLines = async (port: SerialHandle): Promise<boolean> =>
  (await port.get?.().catch(() => undefined)) !== undefined;

export const isPseudoTerminal = async (path: string): Promise<boolean> =>
  /^\/dev\/(pts\/|ttys)\d+$/.test(await realpath(path).catch(() => ''));

import { DiveStreamError } from '../index.js';

const CANCELLED_STATUS = 130;

/** Text from a device or a file must not steer the terminal. */
export const harmless = (text: string): string => text.replace(/\p{Cc}/gu, '?');

export const say = (text: string): void => void process.stderr.write(`${harmless(text)}\n`);

const sentence = (text: string): string => (/[.?!]$/.test(text) ? text : `${text}.`);

export const warn = (message: string): void => say(`warning: ${sentence(message)}`);

export const hasFailed = (): boolean => Boolean(process.exitCode);

/** Reports a failure and sets the exit status. */
export function fail(error: unknown): void {
  const known = error instanceof DiveStreamError ? error : undefined;
  process.exitCode = known?.code === 'cancelled' ? CANCELLED_STATUS : 1;
  // Whoever was reading the output has left, as `head` does.
  if (((known?.cause ?? error) as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return;
  say(`error: ${sentence(error instanceof Error ? error.message : String(error))}`);
  known?.hint?.split('\n').forEach(say);
}

import { writeSync } from 'node:fs';
import { DiveStreamError } from '../index.js';

const STANDARD_OUTPUT = 1;
const CANCELLED_STATUS = 130;

/** Waits for a slow reader, so that output never piles up in memory. */
export function writeAll(descriptor: number, content: string | Uint8Array): void {
  const data = typeof content === 'string' ? Buffer.from(content) : content;
  for (let done = 0; done < data.length;) {
    try {
      done += writeSync(descriptor, data, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export const writeOut = (content: string | Uint8Array): void => writeAll(STANDARD_OUTPUT, content);

/** Text from a device or a file must not steer the terminal. */
export const harmless = (text: string): string => text.replace(/\p{Cc}/gu, '?');

export const say = (text: string): void => void process.stderr.write(`${harmless(text)}\n`);

const sentence = (text: string): string => (/[.?!]$/.test(text) ? text : `${text}.`);

export const warn = (message: string): void => say(`warning: ${sentence(message)}`);

/** Reports a failure and sets the exit status. */
export function fail(error: unknown): void {
  const known = error instanceof DiveStreamError ? error : undefined;
  process.exitCode = known?.code === 'cancelled' ? CANCELLED_STATUS : 1;
  // Whoever was reading the output has left, as `head` does.
  if (((known?.cause ?? error) as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return;
  say(`error: ${sentence(error instanceof Error ? error.message : String(error))}`);
  known?.hint?.split('\n').forEach(say);
}

/** Lines up rows of cells. */
export function table(rows: string[][]): string {
  const widths = rows.reduce<number[]>(
    (widest, row) => row.map((cell, column) => Math.max(cell.length, widest[column] ?? 0)),
    [],
  );
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column]!))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

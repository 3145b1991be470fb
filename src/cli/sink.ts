import { closeSync, existsSync, openSync, rmSync, statSync } from 'node:fs';
import { onFile } from '../files.js';
import { DiveStreamError } from '../index.js';
import { writeAll, writeOut } from './writing.js';

/** Where a result goes. */
export interface Sink {
  /** Whether writing would replace something. */
  readonly replaces: boolean;
  write(content: string | Uint8Array): void;
  close(): void;
}

export const isStandardOutput = (path: string | undefined): path is undefined | '-' =>
  path === undefined || path === '-';

/** A file is tried at once, so that a bad path shows before a long download, and left as it is until the first write. */
export function openSink(path: string | undefined): Sink {
  if (isStandardOutput(path)) {
    return {
      replaces: false,
      write: (content) => onFile('write', 'the output', () => writeOut(content)),
      close: () => undefined,
    };
  }
  const existed = existsSync(path);
  const held = onFile('write', path, () => openSync(path, 'a'));
  let descriptor: number | undefined;
  return {
    replaces: statSync(path).size > 0,
    write: (content) => onFile('write', path, () => writeAll((descriptor ??= openSync(path, 'w')), content)),
    close: () =>
      onFile('write', path, () => {
        closeSync(held);
        if (descriptor !== undefined) closeSync(descriptor);
        else if (!existed) rmSync(path);
      }),
  };
}

export function refuseToOverwrite(output: string | undefined, inputs: readonly string[]): void {
  const identify = (path: string): string | undefined => {
    const stats = existsSync(path) ? statSync(path, { bigint: true }) : undefined;
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  };
  const target = isStandardOutput(output) ? undefined : identify(output);
  if (target && inputs.some((input) => identify(input) === target)) {
    throw new DiveStreamError('invalid-argument', `The output ${output} is also an input, and would be destroyed`);
  }
}

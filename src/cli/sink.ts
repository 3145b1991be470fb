import { closeSync, existsSync, openSync, statSync } from 'node:fs';
import { onFile } from '../files.js';
import { DiveStreamError } from '../index.js';
import { placeOf, replaceFiles, tryPlace } from './replacing.js';
import { Spool } from './spool.js';
import { uninterrupted } from './uninterrupted.js';
import { writeAll, writeOut } from './writing.js';

/** Where a result goes. */
export interface Sink {
  /** Whether writing would replace something. */
  readonly replaces: boolean;
  write(content: string | Uint8Array): void;
  /** A file takes what was written only now, and not at all if a write has failed. */
  close(): void;
}

export const isStandardOutput = (path: string | undefined): path is undefined | '-' =>
  path === undefined || path === '-';

const STANDARD_OUTPUT: Sink = {
  replaces: false,
  write: (content) => onFile('write', 'the output', () => writeOut(content)),
  close: () => undefined,
};

/** A pipe or a device, which takes each piece as it comes. */
function streamSink(path: string): Sink {
  // Held open, or the reader of a pipe would take the trial for the end.
  const held = openSync(path, 'a');
  let descriptor: number | undefined;
  return {
    replaces: statSync(path).size > 0,
    write: (content) => onFile('write', path, () => writeAll((descriptor ??= openSync(path, 'w')), content)),
    close: () =>
      onFile('write', path, () => {
        closeSync(held);
        if (descriptor !== undefined) closeSync(descriptor);
      }),
  };
}

function fileSink(path: string, place: string): Sink {
  tryPlace(place);
  const spool = new Spool(place);
  let state: 'untouched' | 'written' | 'spoiled' = 'untouched';
  return {
    replaces: existsSync(place) && statSync(place).size > 0,
    write(content) {
      if (state === 'spoiled') return;
      state = 'spoiled';
      onFile('write', path, () => spool.add(content));
      state = 'written';
    },
    close() {
      try {
        if (state === 'written') replaceFiles([path, spool]);
      } finally {
        spool.close();
      }
    },
  };
}

/** A path is tried at once, so that a bad one shows before a long download. */
export function openSink(path: string | undefined): Sink {
  if (isStandardOutput(path)) return STANDARD_OUTPUT;
  return onFile('write', path, () => {
    const place = placeOf(path);
    return place === undefined ? streamSink(path) : uninterrupted(() => fileSink(path, place));
  });
}

export const isFile = (path: string | undefined): path is string =>
  !isStandardOutput(path) && onFile('write', path, () => placeOf(path)) !== undefined;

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

import { writeSync } from 'node:fs';

const STANDARD_OUTPUT = 1;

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

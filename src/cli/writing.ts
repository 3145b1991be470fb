import { writeSync } from 'node:fs';

const STANDARD_OUTPUT = 1;

const scratch = Buffer.allocUnsafeSlow(2 ** 20);
const MOST_BYTES_PER_CHARACTER = 3;

/** Good until the next call. `Buffer.from` takes four times as long, since it measures and allocates. */
const encoded = (text: string): Uint8Array =>
  text.length * MOST_BYTES_PER_CHARACTER > scratch.length
    ? Buffer.from(text)
    : scratch.subarray(0, scratch.write(text));

/** Waits for a slow reader, so that output never piles up in memory. */
export function writeAll(descriptor: number, content: string | Uint8Array): void {
  const data = typeof content === 'string' ? encoded(content) : content;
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

import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { unfinishedBeside } from '../files.js';
import { writeAll } from './writing.js';

const MOST_IN_MEMORY = 2 ** 23;
const PIECE_SIZE = 2 ** 20;

/** A file without a name goes with its process, however that ends. Not every folder allows one. */
function openNameless(beside: string): number | undefined {
  const path = unfinishedBeside(beside);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'wx+', 0o600);
    rmSync(path);
    return descriptor;
  } catch {
    if (descriptor === undefined) return undefined;
    closeSync(descriptor);
    rmSync(path);
    return undefined;
  }
}

/** Holds a file's content until it is whole: in memory, and on the disk once it is large. */
export class Spool implements Iterable<Uint8Array> {
  readonly #descriptor: number | undefined;
  readonly #newest: Uint8Array[] = [];
  #newestSize = 0;

  /** `path` is where the content will go. */
  constructor(path: string) {
    this.#descriptor = openNameless(path) ?? openNameless(join(tmpdir(), basename(path)));
  }

  add(content: string | Uint8Array): void {
    const piece = Buffer.from(content);
    this.#newest.push(piece);
    if ((this.#newestSize += piece.length) <= MOST_IN_MEMORY || this.#descriptor === undefined) return;
    for (const held of this.#newest.splice(0)) writeAll(this.#descriptor, held);
    this.#newestSize = 0;
  }

  /** A piece is good until the next. */
  *[Symbol.iterator](): Generator<Uint8Array> {
    if (this.#descriptor !== undefined) {
      const piece = Buffer.allocUnsafeSlow(PIECE_SIZE);
      for (let at = 0, size; (size = readSync(this.#descriptor, piece, 0, PIECE_SIZE, at)) > 0; at += size)
        yield piece.subarray(0, size);
    }
    yield* this.#newest;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }
}

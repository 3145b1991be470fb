import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { unfinishedBeside } from '../files.js';
import { writeAll } from './writing.js';

const MOST_IN_MEMORY = 2 ** 23;
const PIECE_SIZE = 2 ** 20;

/** A file without a name goes with its process, however that ends. */
function openNameless(beside: string): number {
  const path = unfinishedBeside(beside);
  const descriptor = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return descriptor;
}

/** Holds a file's content until it is whole: in memory, and on the disk once it is large. */
export class Spool implements Iterable<Uint8Array> {
  readonly #path: string;
  #pieces: Uint8Array[] = [];
  #size = 0;
  #descriptor: number | undefined;

  /** `path` is where the content will go. */
  constructor(path: string) {
    this.#path = path;
  }

  add(content: string | Uint8Array): void {
    if (this.#descriptor !== undefined) return writeAll(this.#descriptor, content);
    const piece = Buffer.from(content);
    this.#pieces.push(piece);
    if ((this.#size += piece.length) > MOST_IN_MEMORY) this.#moveToDisk();
  }

  /** A piece is good until the next. */
  *[Symbol.iterator](): Generator<Uint8Array> {
    if (this.#descriptor === undefined) return yield* this.#pieces;
    const piece = Buffer.allocUnsafeSlow(PIECE_SIZE);
    for (let at = 0, size; (size = readSync(this.#descriptor, piece, 0, PIECE_SIZE, at)) > 0; at += size)
      yield piece.subarray(0, size);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  #moveToDisk(): void {
    try {
      this.#descriptor = openNameless(this.#path);
    } catch {
      this.#descriptor = openNameless(join(tmpdir(), basename(this.#path)));
    }
    for (const piece of this.#pieces.splice(0)) writeAll(this.#descriptor, piece);
  }
}

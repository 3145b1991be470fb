/** Bytes that have arrived and that nobody has taken yet. */
export class ByteQueue {
  #buffer = new Uint8Array(256);
  #start = 0;
  #end = 0;
  /** How many bytes are left of each chunk. */
  readonly #chunkSizes: number[] = [];
  #firstChunk = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  /** A view of the queued bytes, good until the next `push`. */
  peek(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  push(chunk: Uint8Array): this {
    if (this.#end + chunk.length > this.#buffer.length) this.#makeRoom(chunk.length);
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
    if (chunk.length > 0) this.#chunkSizes.push(chunk.length);
    return this;
  }

  take(count = this.length): Uint8Array {
    const start = this.#start;
    this.#start = Math.min(start + count, this.#end);
    this.#forget(this.#start - start);
    return this.#buffer.slice(start, this.#start);
  }

  /** Takes what is left of the oldest chunk, which on a packet link is one packet. */
  takeChunk(): Uint8Array {
    return this.take(this.#chunkSizes[this.#firstChunk] ?? 0);
  }

  #forget(count: number): void {
    const sizes = this.#chunkSizes;
    if (this.length === 0) this.#firstChunk = sizes.length;
    else {
      let left = count;
      while (left >= sizes[this.#firstChunk]!) left -= sizes[this.#firstChunk++]!;
      sizes[this.#firstChunk]! -= left;
    }
    if (2 * this.#firstChunk >= sizes.length) this.#firstChunk -= sizes.splice(0, this.#firstChunk).length;
  }

  #makeRoom(extra: number): void {
    const queued = this.peek();
    const wanted = 2 * (queued.length + extra);
    if (wanted > this.#buffer.length) this.#buffer = new Uint8Array(wanted);
    this.#buffer.set(queued);
    this.#start = 0;
    this.#end = queued.length;
  }
}

/**
 * What the byte operators read: plain chunks, or a wire's own queue each time that it grows.
 * From a wire's queue they take only what they need, so the rest is there for the next read.
 */
export type Incoming = Uint8Array | ByteQueue;

/** Gives the queue that an input stands for. Plain chunks are gathered in one of its own. */
export function queueing(): (input: Incoming) => ByteQueue {
  let own: ByteQueue | undefined;
  return (input) => ('peek' in input ? input : (own ??= new ByteQueue()).push(input));
}

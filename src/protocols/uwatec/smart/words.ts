import { bytes, i32be, type Draft } from '../../../driver/index.js';
import type { Code } from './codes.js';
import type { Format } from './formats.js';

const APNEA_SIZE = 8;

export const signed = (raw: number, bits: number): number => (raw << (32 - bits)) >> (32 - bits);

/** The next four bytes, which hold any code, with zeros for those past the end. */
const windowAt = (data: Uint8Array, offset: number): number =>
  offset + 4 <= data.length ? i32be(data, offset) : i32be(bytes(data.subarray(offset), 0, 0, 0), 0);

/** Steps through the codes of a profile. They have no common length, so nothing can be read past an unknown one. */
export class WordReader {
  /** The value of the last code. */
  value = 0;

  readonly #data: Uint8Array;
  readonly #codes: readonly Code[];
  readonly #draft: Draft;
  #offset: number;
  #bodySize = 0;

  constructor(data: Uint8Array, { headerSize, codes }: Format, draft: Draft) {
    this.#data = data;
    this.#codes = codes;
    this.#draft = draft;
    this.#offset = headerSize;
  }

  /** The bytes that follow the last code and belong to it. */
  get body(): Uint8Array {
    return this.#data.subarray(this.#offset - this.#bodySize, this.#offset);
  }

  /** The next code, or nothing at the end. */
  next(): Code | undefined {
    const offset = this.#offset;
    if (offset >= this.#data.length) return undefined;
    const window = windowAt(this.#data, offset);
    const code = this.#codes.find(({ prefix, prefixBits }) => window >>> (32 - prefixBits) === prefix);
    if (!code) return this.#stop(`The profile ends at offset ${offset}, in a code that is not known`);

    const { subject, size, valueBits, isChange } = code;
    const raw = (window >> (32 - 8 * size)) & ((1 << valueBits) - 1);
    this.#bodySize = subject === 'apnea' ? APNEA_SIZE : subject === 'note' ? raw - 1 : 0;
    this.#offset += size + this.#bodySize;
    if (this.#bodySize < 0 || this.#offset > this.#data.length)
      return this.#stop(`The profile breaks off at offset ${offset}`);
    this.value = isChange || subject === 'temperature' ? signed(raw, valueBits) : raw;
    return code;
  }

  #stop(reason: string): undefined {
    this.#draft.warn(reason);
    this.#offset = this.#data.length;
    return undefined;
  }
}

import { checkRecordSize } from '../../dives/limits.js';
import { ByteQueue } from '../../streams/byte-queue.js';
import { protocolError } from '../../streams/errors.js';
import { RECORD_SIZE } from './blocks.js';

// Each byte is first XORed with the one a record earlier, which leaves mostly zeros. The result goes out as 9-bit
// codes: with the top bit set a byte, otherwise a count of zeros, where a count of 0 is the end.
const CODE_BITS = 9;
const LITERAL = 0x100;

/** Expands a dive block by block. */
export class Expander {
  readonly #differences = new ByteQueue();
  isFinished = false;

  get size(): number {
    return this.#differences.length;
  }

  add(block: Uint8Array): void {
    if (block.length % CODE_BITS !== 0)
      throw protocolError(`A compressed block of ${block.length} bytes holds no whole number of codes`);
    const values: number[] = [];
    for (let bit = 0; bit < block.length * 8 && !this.isFinished; bit += CODE_BITS) {
      const pair = (block[bit >> 3]! << 8) | block[(bit >> 3) + 1]!;
      const code = (pair >> (7 - (bit & 7))) & 0x1ff;
      if (code & LITERAL) values.push(code & 0xff);
      else for (let zeros = code; zeros > 0; zeros--) values.push(0);
      this.isFinished = code === 0;
    }
    checkRecordSize(this.size + values.length);
    this.#differences.push(Uint8Array.from(values));
  }

  result(): Uint8Array {
    const data = this.#differences.take();
    for (let index = RECORD_SIZE; index < data.length; index++) data[index]! ^= data[index - RECORD_SIZE]!;
    return data;
  }
}

/** The device's side. The result is a whole number of 9-byte groups. */
export function compress(data: Uint8Array): Uint8Array {
  const codes: number[] = [];
  data.forEach((value, index) => {
    const difference = value ^ (data[index - RECORD_SIZE] ?? 0);
    if (difference !== 0) codes.push(LITERAL | difference);
    else if ((codes.at(-1) ?? LITERAL) < 0xff) codes[codes.length - 1]!++;
    else codes.push(1);
  });
  const packed = new Uint8Array(Math.ceil((codes.length + 1) / 8) * CODE_BITS);
  codes.forEach((code, index) => {
    const bit = index * CODE_BITS;
    const pair = code << (7 - (bit & 7));
    packed[bit >> 3]! |= pair >> 8;
    packed[(bit >> 3) + 1]! |= pair;
  });
  return packed;
}

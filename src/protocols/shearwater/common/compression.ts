import { checkRecordSize, protocolError } from '../../../driver/index.js';
import { RECORD_SIZE } from './blocks.js';

// Each byte is first XORed with the one a record earlier, which leaves mostly zeros. The result goes out as 9-bit
// codes: with the top bit set a byte, otherwise a count of zeros, where a count of 0 is the end.
const CODE_BITS = 9;
const LITERAL = 0x100;

/** Expands a dive block by block. */
export class Expander {
  /** It starts as zeros, so a run of them need only be counted. */
  #differences = new Uint8Array(4096);
  size = 0;
  isFinished = false;

  add(block: Uint8Array): void {
    if (block.length % CODE_BITS !== 0)
      throw protocolError(`A compressed block of ${block.length} bytes holds no whole number of codes`);
    for (let bit = 0; bit < block.length * 8 && !this.isFinished; bit += CODE_BITS) {
      const pair = (block[bit >> 3]! << 8) | block[(bit >> 3) + 1]!;
      const code = (pair >> (7 - (bit & 7))) & 0x1ff;
      this.size += code & LITERAL ? 1 : code;
      if (this.size > this.#differences.length) this.#double();
      if (code & LITERAL) this.#differences[this.size - 1] = code;
      this.isFinished = code === 0;
    }
    checkRecordSize(this.size);
  }

  result(): Uint8Array {
    const data = this.#differences.slice(0, this.size);
    for (let index = RECORD_SIZE; index < data.length; index++) data[index]! ^= data[index - RECORD_SIZE]!;
    return data;
  }

  #double(): void {
    const earlier = this.#differences;
    (this.#differences = new Uint8Array(2 * earlier.length)).set(earlier);
  }
}

/** The device's side. The result is a whole number of 9-byte groups. */
export function compress(data: Uint8Array): Uint8Array {
  const codes = new Uint16Array(data.length);
  let count = 0;
  for (let index = 0; index < data.length; index++) {
    const difference = data[index]! ^ (index < RECORD_SIZE ? 0 : data[index - RECORD_SIZE]!);
    if (difference !== 0) codes[count++] = LITERAL | difference;
    else if (count > 0 && codes[count - 1]! < 0xff) codes[count - 1]!++;
    else codes[count++] = 1;
  }
  const packed = new Uint8Array(Math.ceil((count + 1) / 8) * CODE_BITS);
  for (let index = 0; index < count; index++) {
    const bit = index * CODE_BITS;
    const pair = codes[index]! << (7 - (bit & 7));
    packed[bit >> 3]! |= pair >> 8;
    packed[(bit >> 3) + 1]! |= pair;
  }
  return packed;
}

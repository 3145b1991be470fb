// The JavaScript of phones may have neither `atob` nor `btoa`.

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export function toBase64(data: Uint8Array): string {
  let text = '';
  for (let bit = 0; bit < 8 * data.length; bit += 6) {
    const pair = (data[bit >> 3]! << 8) | (data[(bit >> 3) + 1] ?? 0);
    text += DIGITS[(pair >> (10 - (bit & 7))) & 0x3f];
  }
  return text.padEnd(4 * Math.ceil(text.length / 4), '=');
}

/** Padding and line breaks are passed over. */
export function fromBase64(text: string): Uint8Array {
  const values = Array.from(text, (digit) => DIGITS.indexOf(digit)).filter((value) => value >= 0);
  return Uint8Array.from({ length: Math.floor((values.length * 6) / 8) }, (_, index) => {
    const first = Math.floor((8 * index) / 6);
    return ((values[first]! << 6) | values[first + 1]!) >> (4 - ((8 * index) % 6));
  });
}

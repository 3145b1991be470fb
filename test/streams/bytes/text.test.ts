// Our own codecs, for phones that have none, against those of Node.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromBase64, toBase64 } from '../../../src/streams/bytes/base64.js';
import { ownDecoder } from '../../../src/streams/bytes/unicode.js';

const SEEDED = { seed: 14, numRuns: 200 };

it('base64', () =>
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), (data) => {
      const text = Buffer.from(data).toString('base64');
      expect([toBase64(data), fromBase64(text), fromBase64(text.replace(/.{4}/g, '$&\n'))]).toEqual([text, data, data]);
    }),
    SEEDED,
  ));

it.each(['utf-8', 'utf-16le', 'utf-16be'] as const)('%s, wherever it is cut', (encoding) =>
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), fc.nat(), (tail, cut) => {
      const text = `a${tail}`;
      const plain = Buffer.from(text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
      const data = new Uint8Array(encoding === 'utf-16be' ? plain.swap16() : plain);
      const [decode, at] = [ownDecoder(encoding), cut % data.length];
      expect(decode(data.subarray(0, at)) + decode(data.subarray(at))).toBe(text);
    }),
    SEEDED,
  ),
);

it('bytes that are no UTF-8 spoil nothing around them', () => {
  const data = Uint8Array.of(0x54, 0xe9, 0x72, 0x80, 0xff, 0x69, 0xc3, 0xa9);
  expect(ownDecoder('utf-8')(data)).toBe(new TextDecoder().decode(data));
});

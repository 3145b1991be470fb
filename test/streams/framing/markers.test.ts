import { describe, expect, it } from 'vitest';
import {
  afterAck, afterEcho, crc, crc32le, endingWith, fixed, packets, sized, startingWith, sum16le, sum8, toHex, verified,
  xor8
} from '../../../src/streams/index.js';
import { failure, hex, marbles } from '../../support/marbles.js';

const values = hex({ k: '5A', a: '5A01', b: '02', n: 'A5', j: '1337', x: '0102' });

describe('afterAck', () => {
  it(
    'passes on what follows the acknowledgement',
    marbles((m) => {
      m.expect(m.cold('--a--b|', values).pipe(afterAck(0x5a), fixed(2))).toBeObservable('-----x|', values);
    }),
  );

  it(
    'fails at a NAK or any other byte',
    marbles((m) => {
      const gate = afterAck(0x5a, { nak: 0xa5 });
      m.expect(m.cold('--n', values).pipe(gate)).toBeObservable(
        '--#',
        {},
        failure('protocol', 'the device answered with a NAK (A5)'),
      );
      m.expect(m.cold('--j', values).pipe(gate)).toBeObservable(
        '--#',
        {},
        failure('protocol', 'expected 5A but got 1337'),
      );
    }),
  );

  it(
    'can skip a little noise, and tells of it',
    marbles((m) => {
      const noise: string[] = [];
      const gate = afterAck(0x5a, { onNoise: (skipped) => noise.push(toHex(skipped)) });
      m.expect(m.cold('-j-j-kx|', values).pipe(gate, fixed(2))).toBeObservable('------x|', values);
      const flood = failure('protocol', `expected 5A but got ${'00'.repeat(16)}…`);
      m.expect(m.cold('-z', { z: new Uint8Array(65) }).pipe(gate)).toBeObservable('-#', {}, flood);
      m.flush();
      expect(noise).toEqual(['13371337']);
    }),
  );
});

describe('afterEcho', () => {
  it(
    'waits for the whole echo',
    marbles((m) => {
      m.expect(m.cold('-a-b-x|', values).pipe(afterEcho([0x5a, 1, 2]), fixed(2))).toBeObservable('-----x|', values);
    }),
  );

  it(
    'fails at the first wrong byte, and tells a refusal apart',
    marbles((m) => {
      const gate = afterEcho([0x5a, 1, 2], { refusal: 0xa5 });
      m.expect(m.cold('-k-b', values).pipe(gate)).toBeObservable(
        '---#',
        {},
        failure('protocol', 'expected the echo 5A0102 but got 5A02'),
      );
      m.expect(m.cold('-n', values).pipe(gate)).toBeObservable(
        '-#',
        {},
        failure('unsupported', 'the device refused the command (A5)'),
      );
    }),
  );
});

describe.each([
  ['verified', verified(sum8), '010203', 'expected the checksum 03 but got 04'],
  ['endingWith', endingWith(0x03), '010203', 'expected the trailer 03 but got 04'],
  ['startingWith', startingWith(0x03), '030102', 'expected an answer that starts with 03 but got 010204'],
])('%s', (_, operator, good, message) => {
  it(
    'strips a good frame, and fails at a bad one',
    marbles((m) => {
      const source = m.cold('-g-g-b-g', hex({ g: good, b: '010204' }));
      m.expect(source.pipe(operator)).toBeObservable('-x-x-#', values, failure('protocol', message));
      m.expect(source).toHaveSubscriptions('^----!');
    }),
  );
});

it.each([afterAck(0x5a), afterEcho([0x5a]), verified(sum8), endingWith(0), startingWith(0)])(
  'lets go of its source: %#',
  (operator) =>
    marbles((m) => {
      const source = m.cold('-----a', values);
      m.expect(source.pipe<unknown>(operator), '^--!').toBeObservable('');
      m.expect(source).toHaveSubscriptions('^--!');
    })(),
);

// The check values are those that CRC catalogues give for this text.
it.each([
  ['sum8', sum8, 'DD'],
  ['sum16le', sum16le, 'DD01'],
  ['xor8', xor8, '31'],
  ['CRC-8/SMBUS', crc({ width: 8, polynomial: 0x07, order: 'be' }), 'F4'],
  ['CRC-16/XMODEM', crc({ width: 16, polynomial: 0x1021, order: 'be' }), '31C3'],
  ['CRC-16/IBM-3740', crc({ width: 16, polynomial: 0x1021, initial: 0xffff, order: 'le' }), 'B129'],
  [
    'CRC-16/IBM-SDLC',
    crc({ width: 16, polynomial: 0x1021, initial: 0xffff, reflected: true, finalXor: 0xffff, order: 'be' }),
    '906E',
  ],
  [
    'CRC-32/BZIP2',
    crc({ width: 32, polynomial: 0x04c11db7, initial: 0xffffffff, finalXor: 0xffffffff, order: 'be' }),
    'FC891918',
  ],
  ['CRC-32', crc32le, '2639F4CB'],
])('%s of "123456789"', (_, checksum, expected) => {
  expect(toHex(checksum.of(new TextEncoder().encode('123456789')))).toBe(expected);
});

it(
  'packets keeps each packet apart, and sized refuses one of another size',
  marbles((m) => {
    const refusal = failure('protocol', 'expected 2 bytes but got 1 (02)');
    m.expect(m.cold('-a-x-b|', values).pipe(packets(), sized(2))).toBeObservable('-a-x-#', values, refusal);
  }),
);

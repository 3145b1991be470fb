import fc from 'fast-check';
import { from, range, map, count, lastValueFrom, take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  bytes, delimited, field, fixed, fromHex, hdlc, hdlcFrame, lengthPrefixed, slip, slipFrame, toHex, u16be, type Framer
} from '../../../src/streams/index.js';
import { failure, hex, marbles } from '../../support/marbles.js';

const prefixed = lengthPrefixed({ header: 2, length: field(1), trailer: 1, maxSize: 40 });

// Each source ends its first frame inside `b`, where its second frame begins.
const FRAMERS = [
  {
    name: 'fixed',
    framer: fixed(3),
    chunks: { a: '0102', b: '0304', c: '0506' },
    frames: { x: '010203', y: '040506' },
    rest: '04',
  },
  {
    name: 'lengthPrefixed',
    framer: prefixed,
    chunks: { a: 'A502', b: '0102FFA5', c: '00EE' },
    frames: { x: 'A5020102FF', y: 'A500EE' },
    rest: 'A5',
  },
  {
    name: 'delimited',
    framer: delimited(0x0a),
    chunks: { a: '4F', b: '4B0A21', c: '0A' },
    frames: { x: '4F4B', y: '21' },
    rest: '21',
  },
  {
    name: 'slip',
    framer: slip(),
    chunks: { a: 'C001DB', b: 'DCC0DB', c: 'DDC0' },
    frames: { x: '01C0', y: 'DB' },
    rest: 'DB',
  },
  {
    name: 'hdlc',
    framer: hdlc(),
    chunks: { a: '7E017D', b: '5E7E7D', c: '5D7E' },
    frames: { x: '017E', y: '7D' },
    rest: '7D',
  },
];

describe.each(FRAMERS)('$name', ({ framer, chunks, frames, rest }) => {
  it(
    'emits each frame as its last byte arrives',
    marbles((m) => {
      m.expect(m.cold('-a--b--c-|', hex(chunks)).pipe(framer)).toBeObservable('----x--y-|', hex(frames));
    }),
  );

  it(
    'passes an error on',
    marbles((m) => {
      m.expect(m.cold('-a--b-#', hex(chunks)).pipe(framer)).toBeObservable('----x-#', hex(frames));
    }),
  );

  it(
    'fails if the input ends inside a frame',
    marbles((m) => {
      const error = failure('protocol', `the input ended inside the frame ${rest}`);
      m.expect(m.cold('-a--b-|', hex(chunks)).pipe(framer)).toBeObservable('----x-#', hex(frames), error);
    }),
  );

  it(
    'lets go of its source, and starts clean for the next subscriber',
    marbles((m) => {
      const source = m.cold('-a--b--c-|', hex(chunks));
      const framed = source.pipe(framer);
      m.expect(framed, '^----!').toBeObservable('----x', hex(frames));
      m.expect(framed, '------^').toBeObservable('----------x--y-|', hex(frames));
      m.expect(source).toHaveSubscriptions(['^----!', '------^--------!']);
    }),
  );
});

describe('malformed frames', () => {
  it.each([
    [prefixed, 'A5FF', 'expected a frame of 2 to 40 bytes but its header announces 258'],
    [delimited(0x0a, 2), '010203', 'expected the delimiter 0A within 2 bytes'],
    [slip(), '01DB02C0', 'a frame holds the invalid escape DB02'],
    [slip(), '01DBC0', 'a frame holds the invalid escape DB'],
    [hdlc(), '7E7D7D7E', 'a frame holds the invalid escape 7D7D'],
  ])('fail at once: %#', (framer, input, message) =>
    marbles((m) =>
      m
        .expect(m.cold('--a---|', hex({ a: input })).pipe(framer))
        .toBeObservable('--#', {}, failure('protocol', message)),
    )(),
  );

  it('a fixed frame cannot be empty', () => expect(() => fixed(0)).toThrow('cannot be 0 bytes'));
});

it(
  'hdlc passes over the bytes between frames that have their own flags',
  marbles((m) => {
    const chunks = m.cold('-a-b-c|', hex({ a: '007E017E', b: 'FFFF7E7E02', c: '7E' }));
    m.expect(chunks.pipe(hdlc(9, { hasOwnFlags: true }))).toBeObservable('-x---y|', hex({ x: '01', y: '02' }));
  }),
);

it('encodes as RFC 1055 and RFC 1662 say', () => {
  expect(toHex(slipFrame(fromHex('01C0DB')))).toBe('01DBDCDBDDC0');
  expect(toHex(hdlcFrame(fromHex('017E7D')))).toBe('7E017D5E7D5D7E');
});

describe('any split of the input', () => {
  const special = fc.oneof(fc.constantFrom(0xc0, 0xdb, 0xdc, 0x7e, 0x7d, 0x5e, 0), fc.nat(255));
  const payloads = fc.array(
    fc.array(special, { minLength: 1, maxLength: 30 }).map((values) => bytes(values)),
    { maxLength: 12 },
  );
  const cuts = fc.array(fc.nat(500), { maxLength: 60 });

  function outputOf(framer: Framer, input: Uint8Array, at: number[]) {
    const ends = [...at.map((cut) => cut % (input.length + 1)).sort((a, b) => a - b), input.length];
    const output: string[] = [];
    from(ends.map((end, index) => input.subarray(ends[index - 1] ?? 0, end)))
      .pipe(framer)
      .subscribe({ next: (frame) => output.push(toHex(frame)), error: ({ code }) => output.push(code) });
    return output;
  }

  const same = (payload: Uint8Array) => payload;
  const sized = (payload: Uint8Array) => bytes(0, payload.length, payload);
  const seven = (payload: Uint8Array) => bytes(payload, new Uint8Array(7)).subarray(0, 7);
  const text = (payload: Uint8Array) => payload.filter((value) => value !== 0);
  it.each([
    ['fixed', fixed(7), seven, seven],
    ['lengthPrefixed', lengthPrefixed({ header: 2, length: field(0, u16be) }), sized, sized],
    ['delimited', delimited(0), (payload: Uint8Array) => bytes(text(payload), 0), text],
    ['slip', slip(), slipFrame, same],
    ['hdlc', hdlc(), hdlcFrame, same],
  ] as const)('gives %s the frames that were sent, and the same outcome for junk', (_, framer, encode, frameOf) => {
    const property = fc.property(payloads, cuts, (sent, at) => {
      expect(outputOf(framer, bytes(...sent.map(encode)), at)).toEqual(sent.map((payload) => toHex(frameOf(payload))));
      expect(outputOf(framer, bytes(...sent), at)).toEqual(outputOf(framer, bytes(...sent), []));
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

describe('a million synchronous packets', () => {
  it('overflow no stack, one to a chunk', async () => {
    const chunks = range(0, 1_000_000).pipe(map((index) => Uint8Array.of(index & 0x7f, 0xc0)));
    expect(await lastValueFrom(chunks.pipe(slip(), count()))).toBe(1_000_000);
  });

  it('overflow no stack, all in one chunk', async () => {
    expect(await lastValueFrom(from([new Uint8Array(2_000_002)]).pipe(fixed(2), take(1_000_000), count()))).toBe(
      1_000_000,
    );
  });
});

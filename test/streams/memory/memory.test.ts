import fc from 'fast-check';
import { concat, map, Observable, of, timer } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  backwards, paged, Progress, readRange, ringAddress, step, steps, type Memory
} from '../../../src/streams/index.js';
import { failure, hex, marbles } from '../../support/marbles.js';

const IMAGE = Uint8Array.from({ length: 64 }, (_, address) => address);

/** Each byte is its own address, a read takes 2 ms, and reading at `badAddress` fails. */
function slowMemory(more: Partial<Memory> = {}, badAddress = -1) {
  const reads: number[][] = [];
  const read = (address: number, size: number) => {
    reads.push([address, size]);
    return timer(2).pipe(
      map(() => {
        if (address === badAddress) throw failure('io', 'Unplugged');
        return IMAGE.slice(address, address + size);
      }),
    );
  };
  return { reads, memory: { size: 64, packetSize: 4, read, ...more } };
}

const RING = { begin: 8, end: 20 };
const READERS: [string, (memory: Memory) => Observable<Uint8Array>][] = [
  ['readRange', (memory) => readRange(memory, { address: 8, size: 12 })],
  ['paged', (memory) => paged(4, (address) => memory.read(address, 4))(8, 12)],
  ['backwards', (memory) => backwards(memory, RING, 20)(0, 12)],
];

describe.each(READERS)('%s', (name, readAll) => {
  it(
    'emits the bytes whole, after the last packet',
    marbles((m) => {
      m.expect(readAll(slowMemory().memory)).toBeObservable('------(x|)', { x: IMAGE.slice(8, 20) });
    }),
  );

  it(
    'fails with a packet',
    marbles((m) => {
      m.expect(readAll(slowMemory({}, 12).memory)).toBeObservable(
        '----#',
        {},
        failure('io', name === 'readRange' ? 'Unplugged. The first 4 of 12 bytes at 0x8 were read' : 'Unplugged'),
      );
    }),
  );

  it(
    'reads no further after an unsubscription',
    marbles((m) => {
      const { memory, reads } = slowMemory();
      m.expect(readAll(memory), '^--!').toBeObservable('');
      m.flush();
      expect(reads).toHaveLength(2);
    }),
  );
});

it(
  'readRange refuses a range that the memory cannot give, before any read',
  marbles((m) => {
    const { memory, reads } = slowMemory({ alignment: 4 });
    const refusal = (text: string) => failure('invalid-argument', `Cannot read ${text}`);
    m.expect(readRange(memory, { address: 60, size: 8 })).toBeObservable(
      '#',
      {},
      refusal('8 bytes at 0x3C: the memory ends at 0x40'),
    );
    m.expect(readRange(memory, { address: 2, size: 4 })).toBeObservable(
      '#',
      {},
      refusal('4 bytes at 0x2: both must be multiples of 4'),
    );
    m.flush();
    expect(reads).toEqual([]);
  }),
);

it(
  'paged serves neighbours from the page that it has',
  marbles((m) => {
    const { memory } = slowMemory();
    const read = paged(8, (address) => memory.read(address, 8));
    m.expect(concat(read(1, 2), read(6, 3))).toBeObservable('--a-(b|)', hex({ a: '0102', b: '060708' }));
  }),
);

describe('backwards', () => {
  it(
    'wraps, asks for whole packets, and fetches nothing twice',
    marbles((m) => {
      const { memory, reads } = slowMemory();
      const before = backwards(memory, RING, 10);
      m.expect(concat(before(0, 3), before(3, 4))).toBeObservable('----a-(b|)', hex({ a: '130809', b: '0F101112' }));
      m.flush();
      expect(reads).toEqual([
        [8, 4],
        [16, 4],
        [12, 4],
      ]);
    }),
  );

  it('gives the right bytes for any head, alignment and jumps', () => {
    const pieces = fc.array(fc.tuple(fc.nat(47), fc.nat(48)), { maxLength: 8 });
    const property = fc.property(
      fc.integer({ min: 8, max: 56 }),
      fc.constantFrom(1, 4, 8),
      pieces,
      (head, alignment, wanted) => {
        const ring = { begin: 8, end: 56 };
        const read = (address: number, size: number) => {
          expect([address % alignment, address >= ring.begin, address + size <= ring.end]).toEqual([0, true, true]);
          return of(IMAGE.slice(address, address + size));
        };
        const before = backwards({ size: 64, packetSize: 8, alignment, read }, ring, head);
        for (const [back, size] of wanted) {
          let found;
          before(back, size).subscribe((data) => (found = [...data]));
          expect(found).toEqual(
            Array.from({ length: size }, (_, index) => ringAddress(ring, head - back - size + index)),
          );
        }
      },
    );
    fc.assert(property, { seed: 3 });
  });
});

describe('Progress', () => {
  const bar = (memory: Memory) =>
    steps<number>(function* (emit) {
      const progress = Progress.bar(({ current }) => emit(current));
      yield* step(readRange(memory, { address: 0, size: 8 }, progress.part(0, 0.2)));
      yield* step(readRange(memory, { address: 0, size: 4 }, progress.part(0, 0.1)));
      yield* step(readRange(memory, { address: 8, size: 8 }, progress.rest()));
    });
  const values = { a: 1000, b: 2000, c: 6000, d: 10_000 };

  it(
    'moves with each packet, and never back',
    marbles((m) => m.expect(bar(slowMemory().memory)).toBeObservable('--a-b---c-(d|)', values)),
  );

  it(
    'stops short at an error or an unsubscription',
    marbles((m) => {
      m.expect(bar(slowMemory({}, 12).memory)).toBeObservable(
        '--a-b---c-#',
        values,
        failure('io', 'Unplugged. The first 4 of 8 bytes at 0x8 were read'),
      );
      m.expect(bar(slowMemory().memory), '^--!').toBeObservable('--a', values);
    }),
  );
});

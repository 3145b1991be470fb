// The three operators that decide whether to trust an answer. `recovery.test.ts` has the plain cases.
import { concat, map, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  answering, confirmed, exchange, fixed, lockstep, request, resyncAndRetry, toHex
} from '../../../src/streams/index.js';
import type { Doubts, Wire } from '../../../src/streams/index.js';
import { inOneRun } from '../../../src/streams/recovery/lockstep.js';
import { hex, marbles, scriptedWire, type Marbles } from '../../support/marbles.js';

const values = hex({ a: '010A', b: '020B', z: '0000', s: '010AFF', t: '020BFF' });
const answers = (m: Marbles, ...diagrams: string[]) => diagrams.map((diagram) => m.cold(diagram, values));
const writesIn = (calls: string[]) => calls.filter((call) => !call.includes('purge')).map((call) => call.split(' ')[1]);

it(
  'answering passes over what is left of earlier answers, with one warning',
  marbles((m) => {
    const { wire, warnings } = scriptedWire(m, answers(m, '-aab'));
    const asking = request(wire, [2]).pipe(
      fixed(2),
      answering(wire, ([label]) => label === 2),
      exchange(wire, 'Asking'),
    );
    m.expect(asking).toBeObservable('---(b|)', values);
    m.flush();
    expect(warnings).toHaveLength(1);
  }),
);

describe('lockstep', () => {
  const ask = (wire: Wire, code: number) =>
    request(wire, [code]).pipe(fixed(2), lockstep(wire), exchange(wire, `Asking ${code}`), resyncAndRetry(wire));
  const range = (wire: Wire, count: number) =>
    concat(...Array.from({ length: count }, (_, code) => ask(wire, code))).pipe(map(toHex), toArray(), inOneRun(wire));

  it(
    'waits behind a spare byte once, and then takes it for a habit',
    marbles((m) => {
      const { wire } = scriptedWire(m, answers(m, '-s', '-t'), { isSpare: () => true });
      m.expect(concat(ask(wire, 1), ask(wire, 2))).toBeObservable('------a(b|)', values);
    }),
  );

  it(
    'in one run, waits behind the first and the last of many equal answers',
    marbles((m) => {
      const { wire } = scriptedWire(m, answers(m, ...Array(20).fill('-z')));
      // 20 answers of 1 ms, and two waits of 5 ms.
      m.expect(range(wire, 20)).toBeObservable('30ms (x|)', { x: Array(20).fill('0000') });
    }),
  );

  it(
    'reads a run again if an answer is left over behind it',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, answers(m, '-z', '-z', '-z--a', '-z', '-z', '-a'));
      let result;
      range(wire, 3).subscribe((value) => (result = value));
      m.flush();
      expect([result, writesIn(calls)]).toEqual([
        ['0000', '0000', '010A'],
        ['00', '01', '02', '00', '01', '02'],
      ]);
    }),
  );
});

describe('confirmed', () => {
  const readings = (doubts: Doubts, count: number, policy = {}, first = '-a') =>
    marbles((m) => {
      const { wire, calls, warnings } = scriptedWire(m, answers(m, first, ...Array(9).fill('-a')), policy);
      const read = request(wire, [1]).pipe(
        fixed(2),
        exchange(wire, 'Reading'),
        confirmed(wire, doubts),
        resyncAndRetry(wire),
      );
      concat(read, read).subscribe();
      m.flush();
      expect(writesIn(calls)).toHaveLength(count);
      expect(warnings.some(({ code }) => code === 'odd-device')).toBe(doubts.flaw !== undefined);
    });

  it("reads twice for a flaw, and then takes it for the device's own", readings({ flaw: () => 'it is odd' }, 3));
  it('ignores what data looks like on a sound line', readings({ afterFault: () => true }, 2));
  it('heeds it once the line has shown a fault', readings({ afterFault: () => true }, 5, {}, ''));
  it('reads the end of a list once if nothing is stored of it', readings({ endsList: () => true }, 2));
  it('reads it twice for a checkpoint', readings({ endsList: () => true }, 4, { confirmsEnd: true }));
});

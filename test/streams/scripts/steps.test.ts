import { EMPTY, lastValueFrom, of, take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { silenceLimit, step, steps } from '../../../src/streams/index.js';
import { failure, marbles } from '../../support/marbles.js';

describe('steps', () => {
  it(
    'runs one step after another, each up to its first value',
    marbles((m) => {
      const [first, second] = [m.cold('--a--z'), m.cold('---b|')];
      const script = steps<string>(function* (emit) {
        const value = yield* step(first);
        emit(value);
        yield* step(EMPTY);
        return value + (yield* step(second));
      });
      m.expect(script).toBeObservable('--a--(r|)', { a: 'a', r: 'ab' });
      m.expect(first).toHaveSubscriptions('^-!');
      m.expect(second).toHaveSubscriptions('--^--!');
    }),
  );

  it(
    "throws a step's error into the script",
    marbles((m) => {
      const script = steps<string>(function* (emit) {
        try {
          yield* step(m.cold('--#'));
        } catch {
          emit('c');
        }
        yield* step(m.cold('--#', {}, 'uncaught'));
      });
      m.expect(script).toBeObservable('--c-#', undefined, 'uncaught');
    }),
  );

  it(
    'cancels the step in progress, and runs finally blocks',
    marbles((m) => {
      const slow = m.cold('-----a');
      const reached: string[] = [];
      const script = steps(function* () {
        try {
          reached.push(yield* step(slow));
        } finally {
          reached.push('finally');
        }
      });
      m.expect(script, '^--!').toBeObservable('');
      m.expect(slow).toHaveSubscriptions('^--!');
      m.flush();
      expect(reached).toEqual(['finally']);
    }),
  );

  it(
    'starts no step after the subscriber has left, even if it never paused',
    marbles((m) => {
      const next = m.cold('a');
      const script = steps<string>(function* (emit) {
        emit('x');
        yield* step(next);
      });
      m.expect(script.pipe(take(1))).toBeObservable('(x|)');
      m.expect(next).toHaveSubscriptions([]);
    }),
  );

  it('takes a million synchronous steps without recursion', async () => {
    const counting = steps<number>(function* () {
      let total = 0;
      while (total < 1_000_000) total += yield* step(of(1));
      return total;
    });
    expect(await lastValueFrom(counting)).toBe(1_000_000);
  });
});

describe('silenceLimit', () => {
  const silence = failure('timeout', 'nothing came for 4 ms');

  it(
    'lets an answer take any time while it keeps coming',
    marbles((m) => {
      m.expect(m.cold('---a--b--c--|').pipe(silenceLimit(4))).toBeObservable('---a--b--c--|');
    }),
  );

  it(
    'fails after a silence, before or between values',
    marbles((m) => {
      m.expect(m.cold('------a').pipe(silenceLimit(4))).toBeObservable('----#', undefined, silence);
      m.expect(m.cold('--a------b').pipe(silenceLimit(4))).toBeObservable('--a---#', undefined, silence);
    }),
  );

  it(
    'passes an error on',
    marbles((m) => m.expect(m.cold('-a#').pipe(silenceLimit(4))).toBeObservable('-a#')),
  );

  it(
    'leaves no timer behind',
    marbles((m) => {
      const source = m.cold('-a');
      m.expect(source.pipe(silenceLimit(400)), '^-!').toBeObservable('-a');
      m.expect(source).toHaveSubscriptions('^-!');
      m.flush();
      expect(m.scheduler.now()).toBe(2);
    }),
  );
});

import { concat, defer, map, merge, NEVER, of, timer } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { whenFree } from '../../../src/index.js';
import { exchange, fixed, request, session, type Wire } from '../../../src/streams/index.js';
import { failure, hex, marbles, POLICY, scriptedLink, type Marbles } from '../../support/marbles.js';

const ask = (wire: Wire, code: number) => request(wire, [code]).pipe(fixed(1), exchange(wire, `Asking ${code}`));
const waiting = { w: { type: 'waiting' as const } };
const plan = {
  policy: () => POLICY,
  work: (wire: Wire) => concat(ask(wire, 1), ask(wire, 2)).pipe(map(() => waiting.w)),
  goodbye: (wire: Wire) => ask(wire, 0xff),
};

function device(m: Marbles, ...answers: string[]) {
  const { link, calls } = scriptedLink(
    m,
    answers.map((diagram) => m.cold(diagram, hex({ a: '00' }), failure('io', 'Unplugged'))),
  );
  return { calls, transport: concat(of(link), NEVER) };
}

describe('a session', () => {
  it(
    'completes only after the goodbye and the close',
    marbles((m) => {
      const { transport, calls } = device(m, '--a', '--a', '--a');
      m.expect(session(transport, plan)).toBeObservable('--w-w-|', waiting);
      m.flush();
      expect(calls).toEqual(['0: 01', '2: 02', '4: FF', '6: close']);
    }),
  );

  it(
    'says goodbye after an error, and reports the error last',
    marbles((m) => {
      const { transport, calls } = device(m, '--a', '', '--a');
      m.expect(session(transport, plan)).toBeObservable(
        '--w 11ms #',
        waiting,
        failure('timeout', 'Asking 2 failed: nothing came for 10 ms'),
      );
      m.flush();
      expect(calls.slice(-2)).toEqual(['12: FF', '14: close']);
    }),
  );

  it(
    'says no goodbye to silence or to a dropped link',
    marbles((m) => {
      const [silent, dropped] = [device(m), device(m, '--a', '-#')];
      m.expect(session(silent.transport, plan)).toBeObservable(
        '10ms #',
        {},
        failure('timeout', 'Asking 1 failed: nothing came for 10 ms'),
      );
      m.expect(session(dropped.transport, plan)).toBeObservable('--w#', waiting, failure('io', 'Unplugged'));
      m.flush();
      expect([silent.calls, dropped.calls]).toEqual([
        ['0: 01', '10: close'],
        ['0: 01', '2: 02', '3: close'],
      ]);
    }),
  );

  it(
    'only warns when the goodbye fails',
    marbles((m) => {
      const g = { type: 'warning', code: 'goodbye', message: 'Asking 255 failed: nothing came for 10 ms' };
      m.expect<object>(session(device(m, '-a', '-a').transport, plan)).toBeObservable('-ww 9ms (g|)', {
        ...waiting,
        g,
      });
    }),
  );

  it(
    'after an unsubscription finishes the exchange, says goodbye, and tells when the port is free',
    marbles((m) => {
      const { transport, calls } = device(m, '----a', '--a');
      m.expect(session(transport, plan), '^!').toBeObservable('');
      m.expect(whenFree(transport).pipe(map(() => 'f')), '--^').toBeObservable('------(f|)');
      m.flush();
      expect(calls).toEqual(['0: 01', '4: FF', '6: close']);
    }),
  );

  it(
    'fails with "cancelled" once an abort has freed the port',
    marbles((m) => {
      const stopping = new AbortController();
      timer(1).subscribe(() => stopping.abort());
      const stopped = session(device(m, '----a', '--a').transport, { ...plan, signal: stopping.signal });
      m.expect(stopped).toBeObservable('------#', {}, failure('cancelled', 'The operation was cancelled'));
    }),
  );

  it(
    'waits for the one before it on the same transport',
    marbles((m) => {
      const links = [device(m, '-a', '-a', '--a').transport, device(m, '-a', '-a', '-a').transport];
      const transport = defer(() => links.shift()!);
      m.expect(merge(session(transport, plan), session(transport, plan))).toBeObservable('-ww--ww|', waiting);
    }),
  );
});

import { concat, defer, EMPTY, lastValueFrom, merge, of, Subject, asyncScheduler } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  afterAck, exchange, fixed, followUp, listen, prepareLine, request, resyncAndRetry, send, step, steps, sum8, thenSend,
  verified, Wire, type Link
} from '../../../src/streams/index.js';
import { failure, hex, marbles, POLICY, scriptedWire } from '../../support/marbles.js';

const values = hex({ a: '01', b: '02', c: '0304', k: '5A', x: '0102', y: '0304', z: '01020304', s: '0203' });
const ask = (wire: Wire, code: number) => request(wire, [code]).pipe(fixed(2), exchange(wire, `Asking ${code}`));

describe('an exchange', () => {
  it(
    'collects its answer, and ends with it',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, [m.cold('--a---b', values)]);
      m.expect(ask(wire, 7)).toBeObservable('------(x|)', values);
      m.flush();
      expect(calls).toEqual(['0: 07']);
    }),
  );

  it(
    'catches an answer that arrives during the write',
    marbles((m) => {
      const { wire } = scriptedWire(m, [of(values.x)]);
      m.expect(ask(wire, 7)).toBeObservable('(x|)', values);
    }),
  );

  it(
    'leaves the rest of a chunk for the next read',
    marbles((m) => {
      const { wire } = scriptedWire(m, [m.cold('--z', values)]);
      const rest = listen(wire).pipe(fixed(2), exchange(wire, 'Reading on'));
      m.expect(concat(ask(wire, 7), rest)).toBeObservable('--(xy|)', values);
    }),
  );

  it(
    'names its step when it times out, and what had come',
    marbles((m) => {
      const silent = failure('timeout', 'Asking 7 failed: nothing came for 10 ms');
      m.expect(ask(scriptedWire(m, []).wire, 7)).toBeObservable('10ms #', {}, silent);
      const short = failure('timeout', 'Asking 7 failed: the answer broke off after 1 bytes (01)');
      m.expect(ask(scriptedWire(m, [m.cold('--a', values)]).wire, 7)).toBeObservable('12ms #', {}, short);
    }),
  );

  it(
    'fails at once when the link does',
    marbles((m) => {
      const dropped = failure('io', 'Unplugged');
      m.expect(ask(scriptedWire(m, [m.cold('-a-#', values, dropped)]).wire, 7)).toBeObservable('---#', {}, dropped);
    }),
  );

  it(
    'waits for its turn',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, [m.cold('---x', values), m.cold('--y', values)]);
      m.expect(merge(ask(wire, 1), ask(wire, 2))).toBeObservable('---x-(y|)', values);
      m.flush();
      expect(calls).toEqual(['0: 01', '3: 02']);
    }),
  );

  it(
    'runs to its end when unsubscribed from, while one that has not begun never does',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, [m.cold('-----x', values), m.cold('-y', values)]);
      m.expect(merge(ask(wire, 1), ask(wire, 2)), '^-!').toBeObservable('');
      m.expect(ask(wire, 3), '---^').toBeObservable('------(y|)', values);
      m.flush();
      expect(calls).toEqual(['0: 01', '5: 03']);
    }),
  );

  it(
    'may only send',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, [EMPTY, m.cold('-x', values)]);
      m.expect(
        concat(
          send(wire, [9]).pipe(exchange(wire, 'Telling')),
          followUp(wire, [8]).pipe(fixed(2), exchange(wire, 'Asking')),
        ),
      ).toBeObservable('-(x|)', values);
      m.flush();
      expect(calls).toEqual(['0: 09', '0: 08']);
    }),
  );

  it('can follow 100,000 others that were answered at once', async () => {
    const incoming = new Subject<Uint8Array>();
    const answer = Uint8Array.of(0x5a, 1, 1);
    const link: Link = {
      kind: 'serial',
      name: 'echo',
      scheduler: asyncScheduler,
      incoming,
      write: () => defer(() => (incoming.next(answer), EMPTY)),
      close: () => EMPTY,
    };
    const wire = new Wire(link, POLICY);
    const one = request(wire, [0]).pipe(
      afterAck(0x5a),
      fixed(2),
      verified(sum8),
      exchange(wire, 'Counting'),
      resyncAndRetry(wire),
    );
    const counting = steps<number>(function* () {
      let total = 0;
      while (total < 100_000) total += (yield* step(one))[0];
      return total;
    });
    expect(await lastValueFrom(counting)).toBe(100_000);
  });
});

describe('thenSend', () => {
  const twoPart = (wire: Wire) => request(wire, [1]).pipe(afterAck(0x5a), thenSend(wire, [2]), fixed(2));

  it(
    'sends the argument only after the acknowledgement',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, [m.cold('---k', values), m.cold('--x', values)]);
      m.expect(twoPart(wire).pipe(exchange(wire, 'Asking'))).toBeObservable('-----(x|)', values);
      m.flush();
      expect(calls).toEqual(['0: 01', '3: 02']);
    }),
  );

  it(
    'sends nothing after an error or an unsubscription',
    marbles((m) => {
      const [refused, left] = [scriptedWire(m, [m.cold('--a', values)]), scriptedWire(m, [m.cold('---k', values)])];
      m.expect(twoPart(refused.wire)).toBeObservable('--#', {}, failure('protocol', 'expected 5A but got 01'));
      m.expect(twoPart(left.wire), '^-!').toBeObservable('');
      m.flush();
      expect([refused.calls, left.calls]).toEqual([['0: 01'], ['0: 01']]);
    }),
  );
});

describe('prepareLine', () => {
  const sequence = [{ baudRate: 9600 }, { clear: 'rts' }, { pause: 4 }, { set: 'rts' }, { purge: 'both' }] as const;

  it(
    'does each step in its time, and the purge drops what has arrived',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, [], {}, m.cold('--a', values));
      m.expect(prepareLine(wire, ...sequence)).toBeObservable('----|');
      m.flush();
      expect(calls).toEqual(['0: 9600 baud', '0: rts off', '4: rts on', '4: purge both']);
      expect(wire.unread.length).toBe(0);
    }),
  );

  it(
    'stops when unsubscribed from, or at an error',
    marbles((m) => {
      const [left, broken] = [scriptedWire(m, []), scriptedWire(m, [])];
      broken.wire.link.setSignal = () => m.cold<never>('-#');
      m.expect(prepareLine(left.wire, ...sequence), '^-!').toBeObservable('');
      m.expect(prepareLine(broken.wire, ...sequence)).toBeObservable('-#');
      m.flush();
      expect([left.calls, broken.calls]).toEqual([['0: 9600 baud', '0: rts off'], ['0: 9600 baud']]);
    }),
  );
});

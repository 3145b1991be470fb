import { concat, EMPTY, interval, map, take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  confirmed, confirmedIf, endingWith, exchange, fixed, ifSupported, landmark, lockstep, request, resync, resyncAndRetry,
  untilQuiet, type Wire
} from '../../../src/streams/index.js';
import { failure, hex, marbles, scriptedWire } from '../../support/marbles.js';

// Capitals are answers on the wire, and small letters what they hold.
const values = hex({ V: '7EEA', v: '7E', A: '0AEA', a: '0A', B: '0BEA', b: '0B', J: '0000', D: '0AEA0AEA', n: '13' });
const once = (wire: Wire, code: number) =>
  request(wire, [code]).pipe(fixed(2), endingWith(0xea), exchange(wire, `Asking ${code}`));
const guarded = (wire: Wire, code: number, label?: number) =>
  request(wire, [code]).pipe(fixed(2), endingWith(0xea), lockstep(wire, label), exchange(wire, `Asking ${code}`));

describe('untilQuiet and resync', () => {
  it(
    'wait as long as bytes keep coming, then drop and report them',
    marbles((m) => {
      const { wire, calls, warnings } = scriptedWire(m, [], {}, m.cold('--n---n', values));
      m.expect(resync(wire)).toBeObservable('11ms |');
      m.flush();
      expect(calls).toEqual(['11: purge input']);
      expect(warnings).toEqual([{ type: 'warning', code: 'discarded', message: 'Discarded 2 stray bytes: 1313' }]);
    }),
  );

  it(
    'give up on a line that never stops',
    marbles((m) => {
      const { wire } = scriptedWire(
        m,
        [],
        {},
        interval(900).pipe(
          take(9),
          map(() => values.n),
        ),
      );
      m.expect(untilQuiet(wire, 1000)).toBeObservable(
        '6s #',
        {},
        failure('protocol', 'The line does not go quiet: 131313131313'),
      );
    }),
  );

  it(
    'do nothing after an unsubscription',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, []);
      m.expect(resync(wire), '^-!').toBeObservable('');
      m.flush();
      expect([calls, m.scheduler.now()]).toEqual([[], 2]);
    }),
  );
});

describe('resyncAndRetry', () => {
  it(
    'asks again after the time-out and the quiet, and warns',
    marbles((m) => {
      const { wire, calls, warnings } = scriptedWire(m, [EMPTY, m.cold('-A', values)]);
      m.expect(once(wire, 1).pipe(resyncAndRetry(wire))).toBeObservable('16ms (a|)', values);
      m.flush();
      expect(calls).toEqual(['0: 01', '15: purge input', '15: 01']);
      expect(warnings.map(({ message }) => message)).toEqual(['Asking 1 failed: nothing came for 10 ms; retry 1 of 2']);
    }),
  );

  it(
    'gives up with the first error',
    marbles((m) => {
      const { wire } = scriptedWire(m, [m.cold('-J', values)]);
      const error = failure(
        'protocol',
        'Asking 1 failed: expected the trailer EA but got 00, and 2 retries did not help',
      );
      m.expect(once(wire, 1).pipe(resyncAndRetry(wire))).toBeObservable('31ms #', {}, error);
    }),
  );

  it(
    'does not retry a link that has dropped',
    marbles((m) => {
      const dropped = failure('io', 'Unplugged');
      const { wire } = scriptedWire(m, [m.cold('-#', {}, dropped)]);
      m.expect(once(wire, 1).pipe(resyncAndRetry(wire))).toBeObservable('-#', {}, dropped);
    }),
  );

  it(
    'sends nothing more after an unsubscription',
    marbles((m) => {
      const { wire, calls } = scriptedWire(m, []);
      m.expect(once(wire, 1).pipe(resyncAndRetry(wire)), '^ 11ms !').toBeObservable('');
      m.flush();
      expect(calls).toEqual(['0: 01']);
    }),
  );

  it(
    'asks for the landmark until it comes, before the retry',
    marbles((m) => {
      // The first answer to 1 is so late that it arrives in place of the landmark.
      const { wire, calls } = scriptedWire(m, [
        m.cold('-V', values),
        m.cold('16ms A', values),
        m.cold('--V', values),
        m.cold('-V', values),
        m.cold('-A', values),
      ]);
      m.expect(concat(once(wire, 9).pipe(landmark(wire)), once(wire, 1).pipe(resyncAndRetry(wire)))).toBeObservable(
        '-v 23ms (a|)',
        values,
      );
      m.flush();
      expect(calls).toEqual(['0: 09', '1: 01', '16: purge input', '16: 09', '23: purge input', '23: 09', '24: 01']);
    }),
  );
});

describe('a landmark with a steady part', () => {
  const status = hex({ a: '7E01', b: '7E02', c: '7F02' });
  const readStatus = (wire: Wire) =>
    request(wire, [9]).pipe(
      fixed(2),
      exchange(wire, 'Asking 9'),
      landmark(wire, (answer) => answer.subarray(0, 1)),
    );

  it(
    'gives the whole answer, and a probe compares only that part',
    marbles((m) => {
      const probed = (second: string) => {
        const { wire } = scriptedWire(m, [m.cold('-a', status), m.cold(second, status)]);
        return concat(readStatus(wire), resync(wire));
      };
      m.expect(probed('-b')).toBeObservable('-a-----|', status);
      m.expect(probed('-c')).toBeObservable(
        '-a-----#',
        status,
        failure('protocol', 'The link is out of step: expected 7E but got 7F'),
      );
    }),
  );

  it(
    'is confirmed by that part under verify',
    marbles((m) => {
      const twice = (second: string) =>
        readStatus(scriptedWire(m, [m.cold('-a', status), m.cold(second, status)], { verify: true }).wire);
      m.expect(twice('-b')).toBeObservable('--(b|)', status);
      m.expect(twice('-c')).toBeObservable('--#', {}, failure('protocol', 'Asking 9 failed: two readings differ'));
    }),
  );
});

describe('lockstep', () => {
  const two = (wire: Wire) => concat(guarded(wire, 1), guarded(wire, 2));

  it(
    'holds back no equal answer that has another label',
    marbles((m) => {
      const { wire } = scriptedWire(m, [m.cold('-A', values), m.cold('-A', values)]);
      m.expect(concat(guarded(wire, 1, 1), guarded(wire, 2, 2))).toBeObservable('-a(a|)', values);
    }),
  );

  it(
    'holds back no answer that differs from the last',
    marbles((m) => {
      m.expect(two(scriptedWire(m, [m.cold('-A', values), m.cold('-B', values)]).wire)).toBeObservable(
        '-a(b|)',
        values,
      );
    }),
  );

  it(
    'accepts an equal answer once the line has proved quiet',
    marbles((m) => {
      m.expect(two(scriptedWire(m, [m.cold('-A', values), m.cold('-A', values)]).wire)).toBeObservable(
        '-a-----(a|)',
        values,
      );
    }),
  );

  it(
    'rejects a doubled answer, in one chunk or two',
    marbles((m) => {
      const followed = (step: number, by: string) =>
        failure('protocol', `Asking ${step} failed: the answer is followed by more bytes (${by})`);
      m.expect(two(scriptedWire(m, [m.cold('-D', values)]).wire)).toBeObservable('-#', {}, followed(1, '0AEA'));
      m.expect(two(scriptedWire(m, [m.cold('-AA', values), m.cold('--B', values)]).wire)).toBeObservable(
        '-a-----#',
        values,
        followed(2, '0BEA'),
      );
    }),
  );

  it(
    'rejects the second answer to a request that was sent twice, however late the next is',
    marbles((m) => {
      const { wire } = scriptedWire(m, [m.cold('16ms A', values), m.cold('10ms A', values), EMPTY]);
      const error = failure('protocol', 'Asking 2 failed: got the answer to an earlier request');
      m.expect(concat(guarded(wire, 1).pipe(resyncAndRetry(wire)), guarded(wire, 2))).toBeObservable(
        '21ms a---#',
        values,
        error,
      );
    }),
  );

  it(
    'delivers nothing after an unsubscription',
    marbles((m) => {
      m.expect(two(scriptedWire(m, [m.cold('-A', values), m.cold('-A', values)]).wire), '^---!').toBeObservable(
        '-a',
        values,
      );
    }),
  );
});

describe('confirmed', () => {
  it(
    'gives the second reading where the caller says that both agree',
    marbles((m) => {
      const { wire } = scriptedWire(m, [m.cold('-A', values), m.cold('-B', values)]);
      const isLater = (first: Uint8Array, second: Uint8Array) => second[0] > first[0];
      m.expect(once(wire, 1).pipe(confirmedIf(wire, () => true, isLater))).toBeObservable('--(b|)', values);
    }),
  );

  it(
    'reads once, or twice under verify',
    marbles((m) => {
      const answers = () => [m.cold('-A', values), m.cold('--A', values)];
      const [plain, careful] = [scriptedWire(m, answers()).wire, scriptedWire(m, answers(), { verify: true }).wire];
      m.expect(once(plain, 1).pipe(confirmed(plain))).toBeObservable('-(a|)', values);
      m.expect(once(careful, 1).pipe(confirmed(careful))).toBeObservable('---(a|)', values);
    }),
  );

  it(
    'fails when the readings differ, and skips the second after an unsubscription',
    marbles((m) => {
      const { wire } = scriptedWire(m, [m.cold('-A', values), m.cold('-B', values)], { verify: true });
      m.expect(once(wire, 1).pipe(confirmed(wire))).toBeObservable(
        '--#',
        {},
        failure('protocol', 'Asking 1 failed: two readings differ'),
      );
      const left = scriptedWire(m, [m.cold('---A', values)], { verify: true });
      m.expect(once(left.wire, 1).pipe(confirmed(left.wire)), '^!').toBeObservable('');
      m.flush();
      expect(left.calls).toEqual(['0: 01']);
    }),
  );
});

it(
  'ifSupported turns only a refusal into a value',
  marbles((m) => {
    const [silent, slow] = [failure('timeout', 'silence'), m.cold('-a---b')];
    m.expect(m.cold('--#', {}, failure('unsupported', 'no')).pipe(ifSupported(), map(String))).toBeObservable(
      '--(u|)',
      { u: 'undefined' },
    );
    m.expect(m.cold('--#', {}, silent).pipe(ifSupported())).toBeObservable('--#', {}, silent);
    m.expect(slow.pipe(ifSupported()), '^-!').toBeObservable('-a');
    m.expect(slow).toHaveSubscriptions('^-!');
  }),
);

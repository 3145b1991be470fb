import { concat, mergeMap, merge } from 'rxjs';
import { describe, it } from 'vitest';
import { faultsAt, mishaps, scripted, virtualLink, type VirtualLinkOptions } from '../../../src/testing/index.js';
import { failure, hex, marbles } from '../../support/marbles.js';

// At 10,000 baud a byte takes a millisecond.
const device = scripted(
  10_000,
  (answer) =>
    function* () {
      yield 2;
      answer(1, 2, 3, 4);
    },
);
const values = hex({ a: '010203', b: '04' });

const answers = (options: VirtualLinkOptions, baudRate = 10_000) =>
  virtualLink(device, { chunkSize: 3, ...options }).pipe(
    mergeMap((link) => merge(link.incoming, concat(link.configure!({ baudRate }), link.write(Uint8Array.of(0, 0))))),
  );

describe('a virtual link', () => {
  it(
    'takes the time of the request, the latency and the answer',
    marbles((m) => {
      m.expect(answers({})).toBeObservable('-----ab', values);
      m.expect(answers({ latency: 4 })).toBeObservable('---------ab', values);
      m.expect(answers({ baudRate: 5000 })).toBeObservable('----------a-b', values);
    }),
  );

  it(
    'is not understood at another rate',
    marbles((m) => m.expect(answers({}, 9600)).toBeObservable('')),
  );

  it(
    'delays, or drops the link',
    marbles((m) => {
      m.expect(answers({ fault: faultsAt({ 0: mishaps.late(3) }) })).toBeObservable('--------ab', values);
      m.expect(answers({ fault: faultsAt({ 0: mishaps.disconnect() }) })).toBeObservable(
        '--#',
        {},
        failure('io', 'The link to the emulator dropped'),
      );
    }),
  );

  it(
    'delivers nothing once closed',
    marbles((m) => m.expect(answers({}), '^-----!').toBeObservable('-----a', values)),
  );
});

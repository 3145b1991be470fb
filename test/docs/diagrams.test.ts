import { catchError, concat, merge, pipe, throwError } from 'rxjs';
import { expect, it } from 'vitest';
import * as streams from '../../src/streams/index.js';
import { hex, marbles, scriptedWire } from '../support/marbles.js';
import { blocksIn } from './manual.js';

const { afterAck, confirmed, exchange, fixed, followedBy, lockstep, request, resyncAndRetry } = streams;
const { silenceLimit, slip, step, steps, sum8, toHex, verified } = streams;

const [P, Q] = [1, 2];
const ask = (wire, code, guard = pipe()) => request(wire, [code]).pipe(fixed(2), guard, exchange(wire, `${code}`));

/** By the label of a diagram's last row. Each is given the wire, or else the rows above. */
const SUBJECTS = {
  exchange: (wire) => merge(ask(wire, P), ask(wire, Q)),
  steps: (first, second) =>
    steps(function* (emit) {
      emit(yield* step(first));
      return yield* step(second);
    }),
  followedBy: (source, tail) => source.pipe(followedBy(tail)),
  'fixed(3)': fixed(3),
  'slip()': slip(),
  'afterAck(0x5a), fixed(2)': pipe(afterAck(0x5a), fixed(2)),
  'verified(sum8)': verified(sum8),
  'silenceLimit(4)': silenceLimit(4),
  resyncAndRetry: (wire) => ask(wire, P).pipe(resyncAndRetry(wire)),
  lockstep: (wire) => concat(ask(wire, P, lockstep(wire)), ask(wire, Q, lockstep(wire))),
  confirmed: (wire) => ask(wire, P).pipe(confirmed(wire)),
};

const diagrams = blocksIn('docs/operators.md')
  .filter(({ language }) => language === 'marbles')
  .map(({ code }) => {
    const rows = code
      .trim()
      .split('\n')
      .map((line) => line.split(/ {2,}/));
    const legend = [...code.matchAll(/(\w) = (\w+)/g)].map(([, letter, digits]) => [letter, digits]);
    const [label, result] = rows.pop()!;
    const values = legend.length > 0 ? hex(Object.fromEntries(legend)) : undefined;
    return { label, result, values, inputs: Object.fromEntries(rows) as Record<string, string> };
  });

const writesIn = (row: string) =>
  [...row.matchAll(/[pq]/g)].map(({ 0: letter, index }) => `${index}: ${toHex([letter === 'p' ? P : Q])}`);

it('the main operators have a diagram', () =>
  expect(diagrams.map(({ label }) => label)).toEqual(Object.keys(SUBJECTS)));

it.each(diagrams)('$label does as its diagram shows', ({ label, result, values, inputs }) =>
  marbles((m) => {
    const { host, device } = inputs;
    const cold = (row: string) => m.cold(row, values);
    const line = host ? scriptedWire(m, [], { verify: label === 'confirmed' }, cold(device)) : undefined;
    const subject = SUBJECTS[label](...(line ? [line.wire] : Object.values(inputs).map(cold)));
    m.expect(subject.pipe(catchError(() => throwError(() => 'error')))).toBeObservable(result, values);
    m.flush();
    if (line) expect(line.calls.filter((call) => !call.includes('purge'))).toEqual(writesIn(host));
  })(),
);

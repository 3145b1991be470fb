import { NEVER, Subject, VirtualTimeScheduler } from 'rxjs';
import { expect, it } from 'vitest';
import { bytes, Wire, type Link } from '../../../src/streams/index.js';
import { PATIENCE, untilStarted } from '../../../src/streams/wire/waiting.js';

function waitOn(hasBegun?: Parameters<typeof untilStarted>[2]) {
  const scheduler = new VirtualTimeScheduler();
  const incoming = new Subject<Uint8Array>();
  const link: Link = { kind: 'serial', name: 'test', scheduler, incoming, write: () => NEVER, close: () => NEVER };
  const seen: [number, unknown][] = [];
  const see = (what: unknown) => seen.push([scheduler.now(), what]);
  const wire = new Wire(link, { timeout: 1000, retries: 0, quiet: 0 });
  const subscription = untilStarted(wire, ({ type }) => see(type), hasBegun).subscribe({
    next: (unread) => see([...unread.peek()]),
    error: ({ code }) => see(code),
  });
  const run = (plan: Record<number, () => void>) => {
    for (const [time, act] of Object.entries(plan)) scheduler.schedule(act, Number(time));
    scheduler.flush();
    return { first: seen[0], rest: seen.slice(1), endedAt: scheduler.now() };
  };
  return { incoming, subscription, run };
}

it('outlasts the time-out, and leaves the bytes unread', () => {
  const { incoming, run } = waitOn(({ length }) => length > 1);
  const outcome = run({ 5000: () => incoming.next(bytes(1)), 70_000: () => incoming.next(bytes(2)) });
  expect(outcome).toEqual({ first: [0, 'waiting'], rest: [[70_000, [1, 2]]], endedAt: 70_000 });
});

it('leaves no timer when it is cancelled', () => {
  const { subscription, run } = waitOn();
  expect(run({ 10_000: () => subscription.unsubscribe() })).toMatchObject({ rest: [], endedAt: 10_000 });
});

it('fails at once when the link does', () => {
  const { incoming, run } = waitOn();
  expect(run({ 10_000: () => incoming.complete() }).rest).toEqual([[10_000, 'io']]);
});

it('gives up when nobody starts the transfer', () => {
  expect(waitOn().run({}).rest).toEqual([[PATIENCE, 'timeout']]);
});

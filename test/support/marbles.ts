import { defer, EMPTY, Subject, type Observable } from 'rxjs';
import { configure } from 'rxjs-marbles';
import { expect } from 'vitest';
import {
  DiveStreamError, fromHex, toHex, Wire, type Link, type RetryPolicy, type WarningEvent
} from '../../src/streams/index.js';

/** The stock comparison goes by name and message, and would pass a wrong code. */
const comparable = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, item) =>
      item instanceof Uint8Array
        ? `bytes ${toHex(item)}`
        : item instanceof Error
          ? `${item.name} ${item.message}`
          : item,
    ),
  );

export const { marbles } = configure({
  frameworkMatcher: true,
  assertDeepEqual: (actual, expected) => expect(comparable(actual)).toEqual(comparable(expected)),
});

export type Marbles = Parameters<Parameters<typeof marbles>[0]>[0];

/** Marble values, written in hexadecimal. */
export const hex = (values: Record<string, string>) =>
  Object.fromEntries(Object.entries(values).map(([name, text]) => [name, fromHex(text)]));

export const failure = (code: DiveStreamError['code'], message: string) => new DiveStreamError(code, message);

/** A link on which each write sets off the next of `answers`. `calls` lists what was done to it, and when. */
export function scriptedLink(
  m: Marbles,
  answers: Observable<Uint8Array>[],
  unprompted: Observable<Uint8Array> = EMPTY,
) {
  const incoming = new Subject<Uint8Array>();
  const calls: string[] = [];
  const pass = (source: Observable<Uint8Array> | undefined) =>
    source?.subscribe({ next: (chunk) => incoming.next(chunk), error: (error) => incoming.error(error) });
  const call = (what: string, effect?: () => unknown) =>
    defer(() => {
      calls.push(`${m.scheduler.now()}: ${what}`);
      effect?.();
      return EMPTY;
    });
  const link: Link = {
    kind: 'serial',
    name: 'test',
    scheduler: m.scheduler,
    incoming,
    write: (data) => call(toHex(data), () => pass(answers.shift())),
    configure: ({ baudRate }) => call(`${baudRate} baud`),
    setSignal: (signal, on) => call(`${signal} ${on ? 'on' : 'off'}`),
    purge: (direction) => call(`purge ${direction}`),
    close: () => call('close'),
  };
  pass(unprompted);
  return { link, calls };
}

export const POLICY: RetryPolicy = { timeout: 10, retries: 2, quiet: 5 };

export function scriptedWire(
  m: Marbles,
  answers: Observable<Uint8Array>[],
  policy: Partial<RetryPolicy> = {},
  unprompted?: Observable<Uint8Array>,
) {
  const { link, calls } = scriptedLink(m, answers, unprompted);
  const warnings: WarningEvent[] = [];
  return { wire: new Wire(link, { ...POLICY, ...policy }, (event) => warnings.push(event)), calls, warnings };
}

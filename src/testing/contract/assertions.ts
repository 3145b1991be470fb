// Every test runner takes a thrown error for a failure, so the contract needs nothing else of one.
import { toHex } from '../../streams/bytes/bytes.js';

/** How much of each side is shown around the first difference. */
const CONTEXT = 120;

const textOf = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Uint8Array) return toHex(item);
    return item instanceof Error ? `${item.name}: ${item.message}` : item;
  }) ?? 'nothing';

export function insist(isSo: unknown, claim: string): asserts isSo {
  if (!isSo) throw new Error(`Expected that ${claim}`);
}

export function same(actual: unknown, expected: unknown, what: string): void {
  const [got, wanted] = [textOf(actual), textOf(expected)];
  if (got === wanted) return;
  let at = 0;
  while (got[at] === wanted[at]) at++;
  const around = (text: string): string =>
    (at > CONTEXT ? '…' : '') + text.slice(Math.max(0, at - CONTEXT), at + 2 * CONTEXT);
  throw new Error(`Wrong ${what}\n  expected: ${around(wanted)}\n  received: ${around(got)}`);
}

export const atMost = (actual: number, limit: number, what: string): void =>
  insist(actual <= limit, `${what} would be at most ${limit}, not ${actual}`);

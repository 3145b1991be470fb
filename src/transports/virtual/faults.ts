import { bytes } from '../../streams/bytes/bytes.js';
import type { Delivery, Fault } from './virtual.js';

/** What can happen to one answer on its way to the host. */
export type Mishap = (answer: Uint8Array) => Delivery[];

const middle = (answer: Uint8Array): number => Math.floor(answer.length / 2);

export const mishaps = {
  lost: (): Mishap => () => [],
  /** Only the first half arrives. */
  cut: (): Mishap => (answer) => [{ data: answer.subarray(0, middle(answer)) }],
  /** Other bytes arrive ahead of it. */
  noise:
    (noise: readonly number[] = [0x00, 0x13, 0xf7]): Mishap =>
    (answer) => [{ data: bytes(noise, answer) }],
  doubled: (): Mishap => (data) => [{ data }, { data }],
  late:
    (delay: number): Mishap =>
    (data) => [{ data, delay }],
  /** One bit flips, in the middle. */
  changed: (): Mishap => (answer) => [
    { data: answer.map((value, index) => (index === middle(answer) ? value ^ 0x04 : value)) },
  ],
  disconnect: (): Mishap => () => ['disconnect'],
};

/** Puts mishaps on the answers with the given numbers: `faultsAt({ 12: mishaps.lost() })`. */
export function faultsAt(plan: Readonly<Record<number, Mishap>>): Fault {
  return (data, index) => plan[index]?.(data) ?? [{ data }];
}

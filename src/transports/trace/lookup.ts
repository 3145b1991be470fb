import { isFilled, startsWith, toHex } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import type { Turn } from './log.js';

/** Older drivers padded some commands with zeros, which devices ignore. */
function withoutPadding(data: Uint8Array): string {
  let end = data.length;
  while (end > 1 && data[end - 1] === 0) end--;
  return toHex(data.subarray(0, end));
}

const asks = (turn: Turn | undefined, request: Uint8Array): boolean =>
  turn !== undefined && startsWith(turn.sent, request) && isFilled(turn.sent, 0, request.length);

/** Finds answers by their request, for a log whose driver asked other things or in another order. */
export class AnswerIndex {
  readonly #turns: Turn[];
  readonly #unused = new Map<string, Set<Turn>>();

  /** The turns before `played` have been used. */
  constructor(turns: Iterable<Turn>, played: number) {
    this.#turns = [...turns];
    for (const turn of this.#turns.slice(played)) this.#unusedFor(turn.sent).add(turn);
  }

  /**
   * The first unused turn that answers the last request of `chain`, where the log has the whole chain in a row: "next
   * block" must not be answered from another dive. No answer is given twice, since one that was rejected must not come
   * back as its own confirmation.
   */
  take(chain: readonly Uint8Array[]): Turn | undefined {
    const unused = this.#unusedFor(lastOf(chain)!);
    for (const turn of unused) {
      if (this.#endsChain(turn, chain)) {
        unused.delete(turn);
        return turn;
      }
    }
    return undefined;
  }

  /** The last turn that answers `chain`, for when `take` has none left. */
  lastUsed(chain: readonly Uint8Array[]): Turn | undefined {
    return this.#turns.filter((turn) => this.#endsChain(turn, chain)).pop();
  }

  #endsChain({ index }: Turn, chain: readonly Uint8Array[]): boolean {
    const first = index - chain.length + 1;
    return chain.every((request, place) => asks(this.#turns[first + place], request));
  }

  #unusedFor(request: Uint8Array): Set<Turn> {
    const key = withoutPadding(request);
    if (!this.#unused.has(key)) this.#unused.set(key, new Set());
    return this.#unused.get(key)!;
  }
}

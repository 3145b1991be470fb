import type { Observable } from 'rxjs';
import {
  confirmed, hasCode, joinBytes, NO_BYTES, resyncAndRetry, sameBytes, step, steps, type Script, type Wire
} from '../../../driver/index.js';
import { readProfile } from '../common/delta-profile.js';
import { isUnused } from '../common/marked-ring.js';
import type { Layout } from './layouts.js';
import { COMMAND, passDive, readDivePackets } from './protocol.js';

/**
 * Packets have no numbers and dives no length, so only the dive can show that a packet was lost or doubled. A second
 * reading goes through all the newer dives, so this names only what no sound dive has.
 */
function flawIn(data: Uint8Array, layout: Layout): string | undefined {
  if (data.length === 0) return undefined;
  try {
    const { depths, surplus } = readProfile(data, layout);
    if (surplus > 0) return 'the dive goes on past its end';
    return depths.some((depth) => depth < 0) ? 'the dive rises above the surface' : undefined;
  } catch (error) {
    if (hasCode(error, 'data-format')) return 'the dive has no end';
    throw error;
  }
}

/** The device knows only "first dive" and "next dive". To repeat one, this goes through all the newer ones again. */
export class DiveCursor {
  /** Whether the log has ended in a dive that is partly overwritten. */
  hasRemains = false;

  readonly #wire: Wire;
  readonly #layout: Layout;
  readonly #seen: Uint8Array[] = [];
  /** The place of the dive that the device will send next, where that is certain. */
  #next: number | undefined;

  constructor(wire: Wire, layout: Layout) {
    this.#wire = wire;
    this.#layout = layout;
  }

  /** The dive at a place, counted from the newest at 0. It has no bytes past the oldest. */
  read(place: number, onGrowth: (size: number) => void): Observable<Uint8Array> {
    return steps<Uint8Array>(() => this.#fetch(place, onGrowth)).pipe(
      confirmed(this.#wire, {
        flaw: (data) => flawIn(data, this.#layout),
        afterFault: (data) => this.isRepeat(data, place) && !this.hasComeRound,
      }),
      resyncAndRetry(this.#wire),
    );
  }

  /** Whether these bytes have come for a newer place: as a late answer, or from a log that has no end. */
  isRepeat(data: Uint8Array, place: number): boolean {
    return this.#seen.some((newer, at) => at < place && sameBytes(newer, data));
  }

  /** Whether the newest dive has come as a next one. No late answer looks so, since the two commands differ. */
  get hasComeRound(): boolean {
    return this.#seen.some((data, place) => place > 0 && this.isRepeat(data, 1));
  }

  *#fetch(place: number, onGrowth: (size: number) => void): Script<Uint8Array> {
    const name = `Reading dive ${place + 1} from the newest`;
    const codeFor = (at: number): number => (at === 0 ? COMMAND.firstDive : COMMAND.nextDive);
    const from = this.#next === place ? place : 0;
    this.#next = undefined;
    for (let at = from; at < place; at++) yield* step(passDive(this.#wire, name, codeFor(at)));
    const packets = yield* step(readDivePackets(this.#wire, name, codeFor(place), onGrowth));
    // The device walks its ring backwards, and sends an empty packet when it has come full circle.
    const data = joinBytes(packets).reverse();
    if (packets.some(({ length }) => length === 0)) {
      this.hasRemains = !isUnused(data, this.#layout);
      return NO_BYTES;
    }
    this.#seen[place] = data;
    this.#next = place + 1;
    return data;
  }
}

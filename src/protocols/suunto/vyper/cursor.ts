import type { Observable } from 'rxjs';
import {
  confirmedIf,
  hasCode,
  joinBytes,
  NO_BYTES,
  protocolError,
  resyncAndRetry,
  sameBytes,
  slices,
  step,
  steps,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { readProfile } from '../common/delta-profile.js';
import { isUnused } from '../common/marked-ring.js';
import { SPYDER_LAYOUT, type Layout } from './layouts.js';
import { spyderParser, vyperParser } from './parser.js';
import { COMMAND, PACKET_SIZE, passDive, readDivePackets } from './protocol.js';

/** In metres. Few dives have their last sample deeper than this. */
const DEEPEST_END = 10;

/** Packets have no numbers and dives no length, so only the dive itself can show that a packet was lost or doubled. */
function looksDamaged(data: Uint8Array, layout: Layout): boolean {
  const packets = [...slices(data.slice().reverse(), PACKET_SIZE)];
  if (packets.some((packet, index) => sameBytes(packet, packets[index + 1] ?? NO_BYTES))) return true;
  try {
    const { start } = (layout === SPYDER_LAYOUT ? spyderParser : vyperParser)({ family: 'vyper', model: 0, data }, {});
    const { depths, surplus } = readProfile(data, layout);
    return !start || surplus > 0 || depths.some((depth) => depth < 0) || (depths.at(-1) ?? 0) > DEEPEST_END;
  } catch (error) {
    if (hasCode(error, 'data-format')) return true;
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
    const isInDoubt = (data: Uint8Array): boolean =>
      this.#wire.policy.verify || (data.length > 0 && looksDamaged(data, this.#layout));
    return steps<Uint8Array>(() => this.#fetch(place, onGrowth)).pipe(
      confirmedIf(this.#wire, isInDoubt),
      resyncAndRetry(this.#wire),
    );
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
    const half = data.length >> 1;
    const isRepeat = this.#seen.slice(0, place).some((newer) => sameBytes(newer, data));
    if (isRepeat || sameBytes(data.subarray(0, half), data.subarray(half))) {
      throw protocolError(`${name} failed: a dive came twice`);
    }
    this.#seen[place] = data;
    this.#next = place + 1;
    return data;
  }
}

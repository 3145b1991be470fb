import { catchError, concat, defer, EMPTY, ignoreElements, tap, type Observable } from 'rxjs';
import {
  isRetryable, probe, protocolError, resync, resyncAndRetry, sameBytes, step, steps, type Wire
} from '../../../driver/index.js';
import { readDive, type Logbook } from './protocol.js';

/** The device's place among its dives. It cannot repeat one, so after a fault it is led there again from the newest. */
export class DiveCursor {
  /** How many of the latest dives the device had given before. */
  repeatsInARow = 0;

  readonly #wire: Wire;
  readonly #logbook: Logbook;
  /** The dives so far, with a gap for each that never came. */
  readonly #passed: (Uint8Array | undefined)[] = [];
  #doubted: Uint8Array | undefined;

  constructor(wire: Wire, logbook: Logbook) {
    this.#wire = wire;
    this.#logbook = logbook;
  }

  /** The next dive, or no bytes after the last. If it fails, that dive is left behind. */
  next(onBytes: (count: number) => void): Observable<Uint8Array> {
    return defer(() => {
      const wire = this.#wire;
      const place = this.#passed.push(undefined) - 1;
      const followsGap = place > 0 && !this.#passed[place - 1];
      const reading = concat(followsGap ? this.#returnTo(place) : EMPTY, readDive(wire, this.#logbook, place, onBytes));
      return reading.pipe(
        tap((dive) => this.#accept(dive, place)),
        resyncAndRetry(wire, { regain: concat(probe(wire), followsGap ? EMPTY : this.#returnTo(place)) }),
      );
    });
  }

  /** The sum shows neither a doubled answer nor a zero ahead of one. What a second walk brings again is the device's own. */
  #accept(dive: Uint8Array, place: number): void {
    const isRepeat = this.#passed.some((earlier) => earlier && sameBytes(earlier, dive));
    const doubt = isRepeat ? 'got a dive that came before' : dive.length % 2 !== 0 && 'got an odd number of bytes';
    if (doubt && !(this.#doubted && sameBytes(dive, this.#doubted))) {
      this.#doubted = dive;
      throw protocolError(`${this.#wire.step} failed: ${doubt}`);
    }
    this.#doubted = undefined;
    this.repeatsInARow = isRepeat ? this.repeatsInARow + 1 : 0;
    this.#passed[place] = dive;
  }

  #returnTo(end: number): Observable<never> {
    const wire = this.#wire;
    const expecting = (known: Uint8Array) => (dive: Uint8Array) => {
      if (!sameBytes(dive, known)) throw protocolError(`${wire.step} failed: it is not the dive that came before`);
    };
    const regardless = catchError((error: unknown) => {
      if (isRetryable(error)) return resync(wire, EMPTY);
      throw error;
    });
    const logbook = this.#logbook;
    const passed = this.#passed.slice(0, end);
    return steps(function* () {
      for (const [place, known] of passed.entries()) {
        const reading = readDive(wire, logbook, place);
        yield* step(known ? reading.pipe(tap(expecting(known))) : reading.pipe(regardless));
      }
    }).pipe(ignoreElements());
  }
}

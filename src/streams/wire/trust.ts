import { isFilled, sameBytes, startsWith } from '../bytes/bytes.js';

/** What has happened on the line since the last answer was accepted. */
type LineState =
  | 'sound'
  /** Stray bytes came, or an exchange was tried again. */
  | 'disturbed'
  /** An answer did not come in time, and may come yet. */
  | 'overdue';

/** How the reading of a range stands, in which equal answers are not proved one by one. */
type RunState =
  | 'none'
  | 'opening'
  | 'proven'
  /** The latest answers were equal, and the line has not been heard to be quiet behind them. */
  | 'unproven'
  /** A fault showed while they were unproven, so any of them may have been a copy. */
  | 'spoiled';

export type Verdict =
  | 'trusted'
  /** It counts once the line has proved quiet behind it. */
  | 'held'
  /** It is likely to answer an earlier request. */
  | 'stale';

export interface Heard {
  step: string;
  answer: Uint8Array;
}

/** More than this is the rest of an answer, not a spare byte or the padding of a packet. */
export const MOST_SPARE_BYTES = 32;
/** An answer that keeps coming after this many fresh starts is the true one, whatever it looks like. */
const MOST_REFUSALS = 2;

const alike = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length > 0 && b.length > 0 && (startsWith(a, b) || startsWith(b, a));

/** All that a wire knows of how far its line can be trusted. `lockstep` and `confirmed` decide by it. */
export class Trust {
  /** Whether anything has gone wrong on this line, as opposed to what the device always does. */
  hasFaulted = false;
  run: RunState = 'none';
  /** The flaws that two readings have agreed on, and that are therefore the device's own. */
  readonly ownFlaws = new Set<string>();

  #state: LineState = 'sound';
  /** `mayRepeat` is for an answer that was asked for more than once. */
  #last: (Heard & { mayRepeat: boolean; isTwin: boolean }) | undefined;
  #refused: (Heard & { times: number }) | undefined;
  #lastStray: Uint8Array | undefined;

  timedOut(): void {
    this.#disturb('overdue');
  }

  retried(): void {
    this.hasFaulted = true;
    this.#disturb('disturbed');
  }

  /** Whether these are a few bytes like the last strays, as from a device that pads each answer. */
  isHabit(strays: Uint8Array): boolean {
    const last = this.#lastStray;
    if (!last || strays.length > MOST_SPARE_BYTES) return false;
    return sameBytes(strays, last) || (isFilled(last, last[0]!) && isFilled(strays, last[0]!));
  }

  strayed(strays: Uint8Array): void {
    const isFew = strays.length <= MOST_SPARE_BYTES;
    if (isFew) this.#lastStray = strays.slice();
    this.hasFaulted ||= !isFew;
    this.#disturb('disturbed');
  }

  judge(heard: Heard, landmark: Heard | undefined): Verdict {
    const last = this.#last;
    const isTwin = this.#isTwin(heard);
    const answersProbe =
      this.hasFaulted && landmark && landmark.step !== heard.step && startsWith(heard.answer, landmark.answer);
    if ((isTwin && last?.mayRepeat) || answersProbe) return this.#refuse(heard);
    if (this.#state !== 'sound') return 'held';
    if (!isTwin) return this.run === 'unproven' ? 'held' : 'trusted';
    // The first twin is what a doubled answer looks like, so only those behind it share a wait.
    if (!last?.isTwin || (this.run !== 'proven' && this.run !== 'unproven')) return 'held';
    this.run = 'unproven';
    return 'trusted';
  }

  accept({ step, answer }: Heard, wasHeld: boolean, isLandmark: boolean): void {
    const isOverdue = this.#state === 'overdue';
    const mayRepeat = !isLandmark && (isOverdue || (this.#last?.step === step && this.#last.mayRepeat));
    this.#last = { step, answer, mayRepeat, isTwin: this.#isTwin({ step, answer }) };
    // A probe stands between a time-out and its retry, so it hands the doubt on.
    this.#state = isLandmark && isOverdue ? 'overdue' : 'sound';
    if (this.run === 'opening' || (this.run === 'unproven' && wasHeld)) this.run = 'proven';
  }

  #isTwin({ step, answer }: Heard): boolean {
    return this.#last !== undefined && this.#last.step !== step && alike(answer, this.#last.answer);
  }

  #disturb(state: LineState): void {
    if (this.#state !== 'overdue') this.#state = state;
    if (this.run === 'unproven') this.run = 'spoiled';
  }

  #refuse({ step, answer }: Heard): Verdict {
    const earlier = this.#refused;
    const times = earlier?.step === step && sameBytes(earlier.answer, answer) ? earlier.times + 1 : 1;
    this.#refused = { step, answer, times };
    return times > MOST_REFUSALS ? 'held' : 'stale';
  }
}

import { isFilled, joinBytes, NO_BYTES, preview, sameBytes, startsWith, toHex } from '../../streams/bytes/bytes.js';
import { DiveStreamError, formatError } from '../../streams/errors.js';
import { hasPackets } from '../../streams/wire/link.js';
import type { LoggedSession, Turn } from './log.js';
import { AnswerIndex } from './lookup.js';

export type Role = 'request' | 'follow-up' | 'probe';

export interface ScriptOptions {
  /**
   * Called with a description of the first line that differs. With it, a replay goes on by looking answers up by their
   * request, as a log from an older driver needs. Without it, that line is an error.
   */
  onDeparture?: (message: string) => void;
}

/** A probe repeats a request of the greeting, which is over within this many turns. */
const GREETING_TURNS = 32;

/** Matches what the host writes against a logged connection. */
export class Script {
  readonly opening: Turn;
  /** Set once the host reads a range again, which the driver that made the log may have read only once. */
  mayAnswerTwice = false;
  readonly #session: LoggedSession;
  readonly #options: ScriptOptions;
  readonly #turns: Generator<Turn>;
  readonly #greeting = new Map<string, Turn>();
  #next: Turn | undefined;
  /** What the host has yet to write of the next turn. */
  #expected = NO_BYTES;
  #chain: Uint8Array[] = [];
  #departure: { index: AnswerIndex; message: string } | undefined;

  constructor(session: LoggedSession, options: ScriptOptions) {
    this.#session = session;
    this.#options = options;
    this.#turns = session.turns();
    this.opening = this.#turns.next().value as Turn;
    this.#advance();
  }

  /** Whether the host has followed the log to its end. */
  get isFinished(): boolean {
    return !this.#next;
  }

  endOfLog(): DiveStreamError {
    return formatError(
      `The log ends at line ${this.#session.lastLine}, before the conversation does`,
      'The dives up to there are sound.',
    );
  }

  /**
   * The turn that a write completes, if any. While the host recovers from a fault, a request that the log lacks meets
   * silence, as it would have on the device that the recording gave up on.
   */
  answer(packets: Uint8Array[], role: Role, isRecovering: boolean): Turn | undefined {
    const data = joinBytes(packets);
    this.#chain = role === 'follow-up' ? [...this.#chain, data] : [data];
    const next = this.#next;
    const isFollowing = next && !this.#departure;
    if (
      isFollowing &&
      (this.#isCutIn(data, next) || (this.#isExpected(data, role) && this.#endsAtPackets(packets, next)))
    ) {
      this.#expected = this.#expected.subarray(data.length);
      if (this.#expected.length > 0) return undefined;
      this.#advance();
      return this.#remembered(data, next);
    }
    if (role === 'probe') return next && this.#greeting.get(toHex(data));
    const found = next && this.#lookUp(data, next, isRecovering);
    if (found || isRecovering) return found;
    throw this.#departure
      ? new DiveStreamError('unsupported', `the log has no answer to ${preview(data)}. ${this.#departure.message}`)
      : this.#difference(data);
  }

  /** Checks that the host left nothing of the log unplayed, and lets go of it. */
  close(isSuccess: boolean): void {
    this.#turns.return(undefined);
    if (!isSuccess || !this.#next || this.#departure) return;
    const message = `The log goes on at line ${this.#next.line}, where the replay was done`;
    if (!this.#options.onDeparture) throw formatError(message);
    this.#options.onDeparture(message);
  }

  #isExpected(data: Uint8Array, role: Role): boolean {
    if (sameBytes(this.#expected, data)) return true;
    if (this.#isWrittenAlone(data)) return true;
    if (!startsWith(this.#expected, data)) return false;
    // A probe that a late answer met has no reply of its own in the log, and so shares its turn with the next request.
    if (role === 'probe') return this.#next!.packets.some((packet) => sameBytes(packet, data));
    // If only zeros are left, this is an older driver's padding, not the first of two writes.
    return !isFilled(this.#expected, 0, data.length);
  }

  /** Whether the log has this byte in a write of its own, as for a device that takes its commands byte by byte. */
  #isWrittenAlone(data: Uint8Array): boolean {
    return (
      data.length === 1 && data[0] === this.#expected[0] && this.#next!.packets.every(({ length }) => length === 1)
    );
  }

  /** Whether the log breaks off between the packets of this request. */
  #isCutIn(data: Uint8Array, { replies: [reply] }: Turn): boolean {
    return (
      (!reply || reply.type === 'damage') && data.length > this.#expected.length && startsWith(data, this.#expected)
    );
  }

  /** On a packet link the bytes must also be divided as they were. */
  #endsAtPackets(packets: Uint8Array[], turn: Turn): boolean {
    if (!hasPackets(this.#session.transport ?? 'serial')) return true;
    let passed = turn.sent.length - this.#expected.length;
    const first = turn.packets.findIndex(({ length }) => (passed -= length) < 0);
    return packets.every(({ length }, index) => length === turn.packets[first + index]?.length);
  }

  #advance(): void {
    this.#next = this.#turns.next().value as Turn | undefined;
    this.#expected = this.#next?.sent ?? NO_BYTES;
  }

  #remembered(request: Uint8Array, turn: Turn): Turn {
    if (turn.index < GREETING_TURNS) this.#greeting.set(toHex(request), turn);
    return turn;
  }

  #lookUp(data: Uint8Array, next: Turn, isRecovering: boolean): Turn | undefined {
    const { onDeparture } = this.#options;
    if (!onDeparture) return undefined;
    if (!this.#departure) {
      const { message } = this.#difference(data);
      this.#departure = { index: new AnswerIndex(this.#session.turns(), next.index), message };
      if (!isRecovering) onDeparture(`${message}; looking answers up by request from there`);
    }
    const { index } = this.#departure;
    const found = index.take(this.#chain) ?? (this.mayAnswerTwice ? index.lastUsed(this.#chain) : undefined);
    return found && this.#remembered(data, found);
  }

  #difference(data: Uint8Array): DiveStreamError {
    if (!this.#next) return this.endOfLog();
    return formatError(
      `The replay differs from the log at line ${this.#next.line}: it sent ${preview(data)} where the log has ${preview(this.#expected)}`,
      'Check the device, and whether the log is of a download or a dump.',
    );
  }
}

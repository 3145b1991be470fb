import {
  concat, defer, EMPTY, of, Subject, throwError, type Observable, type SchedulerLike, type Subscription
} from 'rxjs';
import { fromHex, NO_BYTES, startsWith } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import { setupPacket } from '../../streams/wire/control.js';
import { DiveStreamError, formatError, hasCode } from '../../streams/errors.js';
import type { Control, Link, Note, Transport, TransportKind } from '../../streams/wire/link.js';
import { fastForward } from '../virtual/fast-forward.js';
import { linkTransport } from '../common/link-transport.js';
import type { LogSource } from './lines.js';
import { readLog, type LoggedSession, type Turn } from './log.js';
import { IOCTLS } from './phrases.js';
import type { Entry } from './reading.js';
import { Script, type Role, type ScriptOptions } from './script.js';

export interface ReplayOptions extends ScriptOptions {
  /** The default is virtual time, from the date in the log. With `asyncScheduler` a replay takes as long as it did. */
  scheduler?: SchedulerLike;
  /** For a log that does not say what kind of link it is of. The default is serial. */
  kind?: TransportKind;
}

/** The error for an entry past which a replay cannot go. */
function deadEnd(entry: Entry | undefined): DiveStreamError | undefined {
  switch (entry?.type) {
    case 'damage':
      return formatError(`The log is cut at line ${entry.line}: ${entry.reason}`, 'The dives up to there are sound.');
    case 'dropped':
      return new DiveStreamError('io', `The recorded link dropped at line ${entry.line}`);
    case 'stopped':
      return new DiveStreamError('cancelled', `The recording was stopped at line ${entry.line}`);
    default:
      return undefined;
  }
}

/** Plays the device's side. What the log has after a time-out or a purge is held until the host has got there too. */
class ReplayLink implements Link {
  readonly kind: TransportKind;
  readonly name = 'the log';
  readonly scheduler: SchedulerLike;
  readonly incoming = new Subject<Uint8Array>();

  readonly recordedHostTime: number | undefined;

  readonly #script: Script;
  readonly #controls: LoggedSession['controls'];
  /** The packets of the request that is being written, and how many it has. */
  #request = { packets: [] as Uint8Array[], count: 1 };
  #pending: Entry[] = [];
  #loggedTime: number | undefined;
  #timer: Subscription | undefined;
  #role: Role = 'request';
  #silenceLimit = Infinity;
  #turnShowsFailure = false;
  #turnHasError = false;
  #isRecovering = false;
  #state: 'new' | 'running' | 'failed' | 'closed' = 'new';
  #failure: unknown;

  constructor(session: LoggedSession, options: ReplayOptions) {
    this.kind = session.transport ?? options.kind ?? 'serial';
    this.recordedHostTime = session.hostTime;
    this.#controls = [...session.controls];
    this.scheduler = options.scheduler ?? fastForward(session.startedAt);
    this.#script = new Script({ ...session, transport: this.kind }, options);
    this.#play(this.#script.opening);
  }

  write(data: Uint8Array): Observable<never> {
    return defer(() => {
      const { packets, count } = this.#request;
      if (packets.push(data) < count) return EMPTY;
      this.#request = { packets: [], count: 1 };
      const role = this.#role;
      this.#role = 'request';
      if (this.#state === 'new') this.#state = 'running';
      // Bytes that the log has before this write had arrived by now.
      while (this.#pending[0]?.type === 'read') this.#deliver();
      try {
        this.#failure ??= this.#pending.map(deadEnd).find(Boolean);
        if (this.#failure) throw this.#failure;
        const turn = this.#script.answer(packets, role, this.#isRecovering);
        if (turn && role !== 'probe') this.#isRecovering = false;
        if (turn) this.#play(turn);
        return EMPTY;
      } catch (error) {
        if (!hasCode(error, 'unsupported')) this.#fail(error);
        return throwError(() => error);
      }
    });
  }

  purge(): Observable<never> {
    return defer(() => {
      this.#pass(this.#pending.findIndex(({ type }) => type === 'purge'));
      // Some protocols purge as a matter of course, which is no sign of a fault.
      if (!this.#isRecovering)
        this.#turnShowsFailure = this.#turnHasError || this.#pending.some(({ type }) => type !== 'read');
      return EMPTY;
    });
  }

  control(request: Control): Observable<Uint8Array> {
    if (request.type === 'vendor-request') return concat(this.write(setupPacket(request)), of(NO_BYTES));
    return defer(() => {
      // A characteristic's value is logged behind its UUID.
      const uuid = request.type === 'characteristic' ? fromHex(request.uuid.replaceAll('-', '')) : NO_BYTES;
      const fitting = this.#controls.filter(
        (logged) => logged.request === IOCTLS[request.type] && startsWith(logged.data, uuid),
      );
      // The last answer stands for all later ones, since apps differ in how often they ask.
      if (fitting.length > 1) this.#controls.splice(this.#controls.indexOf(fitting[0]!), 1);
      return of(fitting[0]?.data.subarray(uuid.length) ?? NO_BYTES);
    });
  }

  note(note: Note): void {
    if (note.type === 'packets') this.#request = { packets: [], count: note.count };
    if (note.type === 'follow-up' || note.type === 'probe') this.#role = note.type;
    if (note.type === 'resync') this.#isRecovering = this.#state !== 'new';
    if (note.type === 'reread') this.#script.mayAnswerTwice = true;
    if (note.type === 'silence-limit') this.#silenceLimit = note.ms;
    if (note.type === 'failed' || note.type === 'stopped') this.#state = 'failed';
    if (note.type === 'timed-out') this.#timedOut();
  }

  close(): Observable<never> {
    return defer(() => {
      const state = this.#state;
      this.#state = 'closed';
      this.#timer?.unsubscribe();
      if (state !== 'closed') this.#script.close(state === 'running');
      return EMPTY;
    });
  }

  #timedOut(): void {
    const [head] = this.#pending;
    const isCutShort = !head && this.#script.isFinished && !this.#turnShowsFailure && !this.#isRecovering;
    const error = isCutShort ? this.#script.endOfLog() : deadEnd(head);
    if (error) this.#fail(error);
    else if (head?.type === 'timed-out') this.#pass(0);
  }

  #play(turn: Turn): void {
    this.#pending = turn.replies.filter(({ type }) => type !== 'error');
    this.#turnShowsFailure = turn.replies.some(({ type }) => type !== 'read');
    this.#turnHasError = this.#pending.length < turn.replies.length;
    this.#loggedTime = turn.time;
    this.#scheduleRead();
  }

  /** Moves on past the entry at `index`, if there is one. */
  #pass(index: number): void {
    if (index < 0) return;
    this.#loggedTime = lastOf(this.#pending.splice(0, index + 1))!.time;
    this.#scheduleRead();
  }

  #scheduleRead(): void {
    this.#timer?.unsubscribe();
    const [head] = this.#pending;
    if (head?.type !== 'read') return;
    const gap = Math.round((head.time ?? 0) - (this.#loggedTime ?? head.time ?? 0));
    // A read is logged when it ends, however early its bytes came, so a long gap is no time-out.
    this.#timer = this.scheduler.schedule(() => this.#deliver(), Math.max(0, Math.min(gap, this.#silenceLimit - 1)));
  }

  #deliver(): void {
    const [head] = this.#pending;
    this.#pass(0);
    if (head?.type === 'read') this.incoming.next(head.data);
  }

  #fail(error: unknown): void {
    this.#failure = error;
    this.incoming.error(error);
  }
}

export const replaySession = (session: LoggedSession, options: ReplayOptions): Transport =>
  linkTransport(() => new ReplayLink(session, options));

/**
 * A transport that answers from a libdivecomputer log. It fails at the first line from which the host departs, and if
 * any of the log is left over. Where a log has several connections, each subscription plays the next.
 */
export function replay(log: LogSource, options: ReplayOptions = {}): Transport {
  let sessions: LoggedSession[] | undefined;
  let played = 0;
  return defer(() => {
    sessions ??= readLog(log);
    return replaySession(sessions[played++ % sessions.length]!, options);
  });
}

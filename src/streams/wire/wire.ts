import { Observable, Subject, type SchedulerLike } from 'rxjs';
import { ByteQueue } from '../bytes/byte-queue.js';
import { NO_BYTES, preview } from '../bytes/bytes.js';
import { DiveStreamError } from '../errors.js';
import { warning, type WarningCode, type WarningEvent } from '../events.js';
import type { Link, Note, Redactor } from './link.js';
import { Trust } from './trust.js';
import { Turns } from './turns.js';

/** How patient the host is with a device. */
export interface RetryPolicy {
  /** How many milliseconds of silence count as no answer. */
  timeout: number;
  /** How often a failed exchange is tried again. */
  retries: number;
  /** How many milliseconds the line must be quiet before a retry. */
  quiet: number;
  /** How many milliseconds a late answer may go on for, where that is more than a few seconds. */
  longestDrain?: number;
  /** The most that one write may hold. Longer ones are divided. */
  writeSize?: number;
  /** Whether `confirmed` reads twice. */
  verify?: boolean;
  /** Whether the download will be recorded as complete, so that what ends the list of dives must be read twice. */
  confirmsEnd?: boolean;
  /**
   * Whether a few bytes behind a whole answer may be passed over, for a device that pads its answers. Without it, `lockstep`
   * takes them for a sign that the answer has slipped. Only a checksum or a trailer can rule that out.
   */
  isSpare?: (surplus: Uint8Array) => boolean;
}

/** A request whose answer is known, so that asking it again shows whether the link is in step. */
export interface Landmark {
  step: string;
  ask: Observable<Uint8Array>;
  answer: Uint8Array;
}

/** For a link that has no rate of its own: what a slow Bluetooth connection carries. */
const ASSUMED_RATE = 19_200;
/** With a start bit, a parity bit and a stop bit. */
const BITS_PER_BYTE = 11;

/** A link as a protocol sees it: what has arrived is kept until it is read, and exchanges take turns. */
export class Wire {
  readonly link: Link;
  readonly policy: RetryPolicy;
  readonly unread = new ByteQueue();
  /** @internal */
  readonly turns = new Turns();
  /** @internal */
  readonly tally = { received: 0, answers: 0, timeouts: 0, retries: 0 };
  /** @internal */
  readonly trust = new Trust();
  /** The name of the exchange in flight, or of the last one. */
  step = '';
  /** @internal */
  landmark: Landmark | undefined;
  /** @internal The longest that the device has lately taken to begin an answer, in milliseconds. */
  latency = 0;
  /** @internal */
  baudRate = ASSUMED_RATE;
  /** @internal The first chunk that the device sent, for telling the user what is on the port. */
  firstHeard = NO_BYTES;
  /** @internal What the link could not do, which may be why the device is silent. */
  readonly shortcomings: string[] = [];
  /** @internal Set once the link itself has failed. */
  broken: { error: unknown } | undefined;

  readonly #growth = new Subject<ByteQueue>();
  readonly #onWarning: ((event: WarningEvent) => void) | undefined;
  #askedAt: number | undefined;
  #sentBy = -Infinity;
  #redact: Redactor = (packet) => packet;

  constructor(link: Link, policy: RetryPolicy, onWarning?: (event: WarningEvent) => void) {
    this.link = link;
    this.policy = policy;
    this.#onWarning = onWarning;
    link.shortcomings?.subscribe((message) => {
      this.shortcomings.push(message);
      this.#onWarning?.(warning('link', message));
    });
    link.incoming.subscribe({
      next: (chunk) => this.#receive(chunk),
      error: (error: unknown) => this.#fail(error),
      complete: () => this.#fail(new DiveStreamError('io', `The link to ${link.name} was closed`)),
    });
  }

  get scheduler(): SchedulerLike {
    return this.link.scheduler;
  }

  /** In seconds since 1970. In a replay, it is the recorded one. */
  get hostTime(): number {
    return this.link.recordedHostTime ?? Math.floor(this.scheduler.now() / 1000);
  }

  /** @internal How many milliseconds the bytes that were written may yet take to leave, since a port queues them. */
  get backlog(): number {
    return Math.max(0, Math.ceil(this.#sentBy - this.scheduler.now()));
  }

  /** The queue of unread bytes: now, and each time that it grows. */
  get arrivals(): Observable<ByteQueue> {
    return new Observable((subscriber) => {
      if (this.unread.length > 0) subscriber.next(this.unread);
      this.#growth.subscribe(subscriber);
      return subscriber.closed ? undefined : this.link.poll?.subscribe();
    });
  }

  write(data: Uint8Array): Observable<never> {
    return new Observable((subscriber) => {
      this.#askedAt = this.scheduler.now();
      this.#sentBy = Math.max(this.#sentBy, this.#askedAt) + (data.length * BITS_PER_BYTE * 1000) / this.baudRate;
      return this.link.write(data).subscribe(subscriber);
    });
  }

  note(note: Note): void {
    if (note.type === 'secrets') this.#redact = note.redact;
    this.link.note?.(note);
  }

  /** Bytes from the device as a message may show them. Messages end up in traces, so secrets give way here too. */
  quoted(data: Uint8Array): string {
    return preview(this.#redact(data, 'read'));
  }

  /** Says that bytes were this protocol's although no exchange ended with them, as with a cable's echo. */
  recognised(): void {
    this.tally.answers++;
  }

  warn(code: WarningCode, message: string): void {
    if (code === 'retry') this.trust.retried();
    this.#onWarning?.(warning(code, message));
  }

  /** Reports bytes that answered no request. A few that are like the last ones are the device's habit, and no news. */
  readonly discarded = (data: Uint8Array): void => {
    if (this.trust.isHabit(data)) return;
    this.trust.strayed(data);
    this.warn('discarded', `Discarded ${data.length} stray byte${data.length === 1 ? '' : 's'}: ${this.quoted(data)}`);
  };

  /** Drops what has arrived and not been read, and reports it. */
  discardUnread(): void {
    if (this.unread.length > 0) this.discarded(this.unread.take());
  }

  #receive(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    if (this.#askedAt !== undefined) {
      const waited = Math.min(this.scheduler.now() - this.#askedAt, this.policy.timeout);
      this.latency = Math.max(waited, this.latency * 0.9);
      this.#askedAt = undefined;
    }
    this.#sentBy = -Infinity;
    if (this.tally.received === 0) this.firstHeard = chunk;
    this.tally.received += chunk.length;
    this.#growth.next(this.unread.push(chunk));
  }

  #fail(error: unknown): void {
    this.broken = { error };
    this.#growth.error(error);
  }
}

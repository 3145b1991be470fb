import { Observable, Subject, type SchedulerLike } from 'rxjs';
import { ByteQueue } from './byte-queue.js';
import { NO_BYTES, preview } from './bytes.js';
import { DiveStreamError } from './errors.js';
import { warning, type WarningCode, type WarningEvent } from './events.js';
import type { Link, Note, Redactor } from './link.js';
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
}

/** A request whose answer is known, so that asking it again shows whether the link is in step. */
export interface Landmark {
  step: string;
  ask: Observable<Uint8Array>;
  answer: Uint8Array;
}

/** A link as a protocol sees it: what has arrived is kept until it is read, and exchanges take turns. */
export class Wire {
  readonly link: Link;
  readonly policy: RetryPolicy;
  readonly unread = new ByteQueue();
  /** @internal */
  readonly turns = new Turns();
  /** @internal */
  readonly tally = { received: 0, answers: 0, timeouts: 0, retries: 0, warnings: 0 };
  /** The name of the exchange in flight, or of the last one. */
  step = '';
  /** @internal */
  landmark: Landmark | undefined;
  /** @internal The longest that the device has lately taken to begin an answer, in milliseconds. */
  latency = 0;
  /** @internal The first chunk that the device sent, for telling the user what is on the port. */
  firstHeard = NO_BYTES;
  /** @internal What the link could not do, which may be why the device is silent. */
  readonly shortcomings: string[] = [];
  /** @internal Set once the link itself has failed. */
  broken: { error: unknown } | undefined;

  readonly #growth = new Subject<ByteQueue>();
  readonly #onWarning: ((event: WarningEvent) => void) | undefined;
  #askedAt: number | undefined;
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

  warn(code: WarningCode, message: string): void {
    this.tally.warnings++;
    this.#onWarning?.(warning(code, message));
  }

  /** Reports bytes that answered no request. */
  readonly discarded = (data: Uint8Array): void => {
    this.warn('discarded', `Discarded ${data.length} stray byte${data.length === 1 ? '' : 's'}: ${this.quoted(data)}`);
  };

  #receive(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    if (this.#askedAt !== undefined) {
      const waited = Math.min(this.scheduler.now() - this.#askedAt, this.policy.timeout);
      this.latency = Math.max(waited, this.latency * 0.9);
      this.#askedAt = undefined;
    }
    if (this.tally.received === 0) this.firstHeard = chunk;
    this.tally.received += chunk.length;
    this.#growth.next(this.unread.push(chunk));
  }

  #fail(error: unknown): void {
    this.broken = { error };
    this.#growth.error(error);
  }
}

import { catchError, concat, defer, EMPTY, Observable, Subject, throwError, type Subscription } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { Link } from '../../streams/wire/link.js';
import { action } from './action.js';

/** How many milliseconds the system may take over one call. BLE stacks have been seen to need most of it. */
const CALL_LIMIT = 12_000;
const RELEASE_LIMIT = 3000;

/** Gives up on a promise, since some platforms' never settle once a device has gone. The timer ends with `interest`. */
export function within<T>(ms: number, promise: PromiseLike<T>, interest?: Subscription): Promise<T> {
  let timer: ReturnType<typeof setTimeout>;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${ms / 1000} s`)), ms);
  });
  interest?.add(() => clearTimeout(timer));
  return Promise.race([promise, overdue]).finally(() => clearTimeout(timer));
}

/** What links over a platform's promises share: calls go one at a time, none hangs, and a lost device ends them all. */
export class Lifeline {
  readonly name: string;
  readonly incoming = new Subject<Uint8Array>();

  readonly #hint: string;
  readonly #releases: (() => unknown)[] = [];
  #calls: Promise<unknown> = Promise.resolve();
  #abandonCall: ((failure: DiveStreamError) => void) | undefined;
  #failure: DiveStreamError | undefined;
  #closing: Promise<void> | undefined;

  /** `hint` is for when the device is lost. */
  constructor(name: string, hint: string) {
    this.name = name;
    this.#hint = hint;
  }

  get isAlive(): boolean {
    return !this.#failure;
  }

  /** A call whose failure is the caller's to judge. */
  attempt<T>(run: () => PromiseLike<T>, limit = CALL_LIMIT): Promise<T> {
    const result = this.#calls.then(() => {
      if (this.#failure) throw this.#failure;
      return within(
        limit,
        new Promise<T>((resolve, reject) => {
          this.#abandonCall = reject;
          run().then(resolve, reject);
        }),
      );
    });
    this.#calls = result.catch(() => undefined);
    return result;
  }

  /** A call whose failure is the end of the link. */
  call<T>(what: string, run: () => PromiseLike<T>): Promise<T> {
    return this.attempt(run).catch((cause: unknown) => Promise.reject(this.lose(cause, `${what}: `)));
  }

  /** Platforms reuse their buffers, so this copies. */
  readonly deliver = (data: Uint8Array): void => {
    if (this.isAlive && data.length > 0) this.incoming.next(new Uint8Array(data));
  };

  /** A link's `poll`: runs `fetch` over and over, never twice at once, for as long as anyone is subscribed. */
  polling(fetch: () => Promise<unknown>): Observable<never> {
    let listeners = 0;
    let isFetching = false;
    const keepFetching = async (): Promise<void> => {
      isFetching = true;
      while (listeners > 0 && this.isAlive) await fetch().catch((cause: unknown) => this.lose(cause));
      isFetching = false;
    };
    return new Observable(() => {
      listeners++;
      if (!isFetching) void keepFetching();
      return () => listeners--;
    });
  }

  lose(cause: unknown, context = ''): DiveStreamError {
    if (this.#failure) return this.#failure;
    const message = `The connection to ${this.name} was lost (${context}${messageOf(cause)})`;
    const failure = this.#end(new DiveStreamError('io', message, { hint: this.#hint, cause }));
    this.incoming.error(failure);
    return failure;
  }

  /** Releases run in reverse order. One that fails is passed over: a device that has gone is as free as it will get. */
  onClose(release: () => unknown): void {
    this.#releases.unshift(release);
  }

  readonly close = (): Observable<never> => action(() => (this.#closing ??= this.#release()));

  /** Emits the link that `setUp` makes, and closes when the subscriber leaves, even if that is during `setUp`. */
  open(setUp: () => Promise<Link>): Observable<Link> {
    return new Observable((subscriber) => {
      defer(setUp)
        .pipe(catchError((error: unknown) => (subscriber.closed ? EMPTY : this.#closeThenFail(error))))
        .subscribe({ next: (link) => subscriber.next(link), error: (error: unknown) => subscriber.error(error) });
      return () => this.close().subscribe();
    });
  }

  #closeThenFail(error: unknown): Observable<never> {
    return concat(
      this.close(),
      throwError(() => error),
    );
  }

  #end(failure: DiveStreamError): DiveStreamError {
    this.#failure ??= failure;
    this.#abandonCall?.(this.#failure);
    return this.#failure;
  }

  async #release(): Promise<void> {
    this.#end(new DiveStreamError('io', `The link to ${this.name} is closed`));
    for (const release of this.#releases) {
      await within(RELEASE_LIMIT, Promise.resolve().then(release)).catch(() => undefined);
    }
  }
}

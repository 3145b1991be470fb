import { catchError, concat, defer, EMPTY, of, retry, take, tap, type Observable } from 'rxjs';
import {
  afterEcho, endsInChecksum, exchange, fixed, hasCode, isRetryable, listen, littleEndian, protocolError, resyncAndRetry,
  sameBytes, startsWith, step, steps, verified, type ByteQueue, type Progress, type Script, type Wire
} from '../../../driver/index.js';
import { CRC, requireSameDevice, type Handshake } from '../common/handshake.js';
import { HANDSHAKE, instruct, PAGE_SIZE, sendPrompted, VERDICT, whenPrompted } from './protocol.js';

const MAX_REJECTIONS = 2;

/** The pages that a command has set coming. They come only in order, so a transfer that breaks off starts over. */
export class Pages {
  readonly #wire: Wire;
  readonly #command: number;
  readonly #handshake: Handshake;
  readonly #received: Uint8Array[] = [];

  constructor(wire: Wire, command: number, handshake: Handshake) {
    this.#wire = wire;
    this.#command = command;
    this.#handshake = handshake;
  }

  /** Accepts the last page, and reads the next. A host that wants no more just falls silent. */
  next(): Observable<Uint8Array> {
    return defer(() => this.#page(this.#received.length)).pipe(
      resyncAndRetry(this.#wire, { regain: steps(() => this.#startOver()) }),
      tap((page) => this.#received.push(page)),
    );
  }

  /** Accepts the last page that there is. All has arrived, so a failure is only a warning. */
  finish(): Observable<unknown> {
    return sendPrompted(this.#wire, 'Accepting the last page', [VERDICT.accept]).pipe(
      catchError((error: unknown) => {
        if (!isRetryable(error)) throw error;
        this.#wire.warn('goodbye', error.message);
        return EMPTY;
      }),
    );
  }

  *all(size: number, progress: Progress): Script<Uint8Array[]> {
    while (this.#received.length * PAGE_SIZE < size) {
      yield* step(this.next());
      progress.report(this.#received.length * PAGE_SIZE, size);
    }
    yield* step(this.finish());
    return [...this.#received];
  }

  #page(number: number): Observable<Uint8Array> {
    const wire = this.#wire;
    const askAgain = (error: unknown): Observable<unknown> => {
      if (!hasCode(error, 'protocol')) throw error;
      wire.warn('retry', `Page ${number} is rejected: ${error.message}`);
      return concat(whenPrompted(wire, VERDICT.reject), of(true));
    };
    const page = listen(wire).pipe(
      tap((unread) => this.#requireNoGreeting(unread)),
      afterEcho(littleEndian(number, 2)),
      fixed(PAGE_SIZE + CRC.size),
      take(1),
      verified(CRC),
      // Not `resyncAndRetry`, since the device wants its verdict at once.
      retry({ count: Math.min(MAX_REJECTIONS, wire.policy.retries), delay: askAgain }),
    );
    return concat(number > 0 ? whenPrompted(wire, VERDICT.accept) : EMPTY, page).pipe(
      exchange(wire, `Reading page ${number}`),
    );
  }

  /** A device that has given up greets again and again, which would keep a short page from timing out. */
  #requireNoGreeting(unread: ByteQueue): void {
    if (unread.length >= PAGE_SIZE) return;
    const aheadOfPrompt = unread.peek().subarray(-(HANDSHAKE.size + CRC.size + 1), -1);
    const identity = this.#handshake.data.subarray(0, HANDSHAKE.clockAt);
    if (startsWith(aheadOfPrompt, identity) && endsInChecksum(CRC, aheadOfPrompt)) {
      throw protocolError('the device has ended the transfer');
    }
  }

  *#startOver(): Script {
    requireSameDevice(this.#handshake, yield* step(instruct(this.#wire, this.#command)));
    for (const [number, known] of this.#received.entries()) {
      if (!sameBytes(known, yield* step(this.#page(number)))) throw protocolError(`Page ${number} has changed`);
    }
  }
}

import { catchError, concat, concatMap, defer, EMPTY, ignoreElements, map, of, take, tap, type Observable } from 'rxjs';
import {
  checkRecordSize, crc16ccitt, exchange, followUp, framer, hasCode, joinBytes, lastOf, LIMITS, NO_BYTES, request, send,
  startingWith, step, steps, untilQuiet, verified, type Wire
} from '../../../driver/index.js';

export const XMODEM = { start: 0x43, block: 0x01, end: 0x04, ack: 0x06 } as const;
export const BLOCK_SIZE = 512;
export const BLOCK_CRC = crc16ccitt('be', 0);

/** Blocks are numbered from 1, in one byte that wraps. */
export const blockHeader = (number: number): number[] => [XMODEM.block, number & 0xff, ~number & 0xff];

const FRAME_SIZE = blockHeader(1).length + BLOCK_SIZE + BLOCK_CRC.size;
/** Less than this is a line of text, not a block that has lost a packet. */
const MIN_DAMAGED_BLOCK = 128;

/** Spare bytes may follow it, but a block's number and its inverse show a block whose first byte has changed. */
const isEnd = ([first, number = 0, inverse = 0]: Uint8Array): boolean =>
  first === XMODEM.end && number + inverse !== 0xff;

const blocksOrEnd = framer(
  () => (unread) => (isEnd(unread.peek()) || unread.length >= FRAME_SIZE ? unread.take(FRAME_SIZE) : undefined),
);

/** The host's side of XMODEM-CRC, with only two of its signals: start and acknowledge. */
export class Receiver {
  readonly #wire: Wire;
  /** What the device waits for, if it may be in a transfer. */
  #awaited: number | undefined;
  #mayTakeCommands = false;

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  /** Sends the command that asks for a transfer, and receives its blocks. It gives no bytes if none is offered. */
  receive(name: string, offer: Observable<boolean>, onBlock: (count: number) => void): Observable<Uint8Array> {
    const wire = this.#wire;
    const blockAt = (number: number): Observable<Uint8Array> => this.#block(name, number);
    const blocks = steps<Uint8Array>(function* () {
      const received: Uint8Array[] = [];
      for (let block; (block = yield* step(blockAt(received.length + 1))).length > 0;) {
        checkRecordSize(BLOCK_SIZE * received.push(block));
        onBlock(received.length);
      }
      yield* step(send(wire, [XMODEM.ack]));
      return joinBytes(received);
    });
    return defer(() => {
      this.#awaited = XMODEM.start;
      this.#mayTakeCommands = false;
      return offer.pipe(
        concatMap((isOffered) => (isOffered ? blocks : of(NO_BYTES))),
        tap(() => (this.#awaited = undefined)),
      );
    });
  }

  /**
   * Acknowledges a failed transfer to its end, so that the device takes commands again. One that sends no block may
   * take the signal for the start of a command. So the next call sends nothing, and lets a command through unspoilt.
   */
  runOut(): Observable<never> {
    return defer(() => {
      const shouldRest = this.#mayTakeCommands;
      this.#mayTakeCommands = false;
      return this.#awaited === undefined || shouldRest ? EMPTY : this.#dropBlocks().pipe(ignoreElements());
    });
  }

  /** Gives no bytes at the end. */
  #block(name: string, number: number): Observable<Uint8Array> {
    const checked = (frame: Uint8Array): Observable<Uint8Array> =>
      of(frame).pipe(startingWith(...blockHeader(number)), verified(BLOCK_CRC));
    return followUp(this.#wire, [number === 1 ? XMODEM.start : XMODEM.ack]).pipe(
      tap(() => (this.#awaited = XMODEM.ack)),
      blocksOrEnd,
      concatMap((frame) => (isEnd(frame) ? of(NO_BYTES) : checked(frame))),
      exchange(this.#wire, `${name}, block ${number},`),
    );
  }

  #dropBlocks(): Observable<unknown> {
    const wire = this.#wire;
    const whatComes = defer(() => request(wire, [this.#awaited!])).pipe(
      take(1),
      concatMap(() => concat(untilQuiet(wire, wire.policy.quiet), of(wire.unread))),
      map((unread) => unread.take()),
      exchange(wire, 'Ending a transfer'),
      catchError((error: unknown) => {
        if (hasCode(error, 'timeout')) return of(NO_BYTES);
        throw error;
      }),
      tap((heard) => {
        this.#awaited = XMODEM.ack;
        this.#mayTakeCommands = heard.length < MIN_DAMAGED_BLOCK;
      }),
    );
    return steps(function* () {
      for (let size = 0; size <= LIMITS.recordSize; size += BLOCK_SIZE) {
        const heard = yield* step(whatComes);
        if (heard.length >= MIN_DAMAGED_BLOCK) continue;
        if (isEnd(heard) || lastOf(heard) === XMODEM.end) yield* step(send(wire, [XMODEM.ack]));
        return;
      }
    });
  }
}

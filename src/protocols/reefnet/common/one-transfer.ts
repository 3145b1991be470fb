// The Sensus and the Sensus Pro can only send their whole memory, in one answer.
import { of, tap } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  dumping, exchange, fixed, listen, pause, prepareLine, preview, protocolError, resyncAndRetry, send, slices, step,
  steps, wholeIndex, type Backend, type CallPlan, type Progress, type Script, type Wire
} from '../../../driver/index.js';
import { announce, introduce, requireSameDevice, type Handshake } from './handshake.js';
import { Log, type DiveMarks } from './log.js';

export const BAUD_RATE = 19_200;

/** The data line needs this many milliseconds to clear before the host sends. */
export const TURNAROUND = 10;

/** The answer is read in pieces, so that it shows progress and can be cancelled. */
const PIECE_SIZE = 512;

interface Instruction {
  wake: (wire: Wire) => Observable<Handshake>;
  command?: number;
}

/** How a device is woken and asked for its memory. */
export interface OneTransfer extends Instruction {
  command: number;
  answerSize: number;
  /** Checks the answer, and gives the memory in it. */
  unwrap: MonoTypeOperatorFunction<Uint8Array>;
}

/** Wakes the device and sends it a command, before anything else is done: it does not wait for long. */
const instruct = (wire: Wire, { wake, command }: Instruction): Observable<Handshake> =>
  steps<Handshake>(function* () {
    const handshake = yield* step(wake(wire));
    yield* step(pause(wire, TURNAROUND));
    if (wire.unread.length > 0) throw protocolError(`more bytes follow it (${preview(wire.unread.peek())})`);
    if (command !== undefined) yield* step(send(wire, [command]));
    return handshake;
  }).pipe(exchange(wire, 'The handshake'));

/** Opens the line, and gives the first command, if there is one. */
export function* begin(wire: Wire, instruction: Instruction): Script<Handshake> {
  yield* step(prepareLine(wire, { baudRate: BAUD_RATE }, { purge: 'both' }));
  return yield* step(instruct(wire, instruction).pipe(resyncAndRetry(wire)));
}

function readMemory(wire: Wire, transfer: OneTransfer, first: Handshake, progress: Progress): Observable<Uint8Array> {
  const askAgain = instruct(wire, transfer).pipe(tap((handshake) => requireSameDevice(first, handshake)));
  return steps<Uint8Array>(function* () {
    const answer = new Uint8Array(transfer.answerSize);
    for (const piece of slices(answer, PIECE_SIZE)) {
      piece.set(yield* step(listen(wire).pipe(fixed(piece.length), exchange(wire, 'Reading the memory'))));
      progress.report(piece.byteOffset, answer.length);
    }
    return yield* step(of(answer).pipe(transfer.unwrap, exchange(wire, 'Reading the memory')));
  }).pipe(resyncAndRetry(wire, { regain: askAgain }));
}

export const oneTransferBackend = (transfer: OneTransfer, marks: DiveMarks): Backend => ({
  // Nothing stops a transfer, which takes up to 30 s, so a retry may have to wait one out.
  policy: { timeout: 3000, retries: 4, quiet: 600, longestDrain: 35_000 },
  hint: 'Hold its contacts against those of the download unit, and check that they are clean and dry.',
  dumpHoldsDives: true,

  download: wholeIndex(function* (wire, job) {
    const handshake = yield* begin(wire, transfer);
    const clock = yield* introduce(wire, job, handshake);
    const memory = yield* step(readMemory(wire, transfer, handshake, job.progress));
    yield new Log(job, clock, marks, memory).downTo(0);
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    const handshake = yield* begin(wire, transfer);
    announce(wire, handshake, emit);
    const data = yield* step(readMemory(wire, transfer, handshake, progress));
    return { data };
  }),
});

/** The script of a call that gives the handshake's bytes. */
export const handshakeOnly = (instruction: Instruction): CallPlan<Uint8Array>['script'] =>
  function* (wire, emit) {
    const handshake = yield* begin(wire, instruction);
    announce(wire, handshake, emit);
    return handshake.data;
  };

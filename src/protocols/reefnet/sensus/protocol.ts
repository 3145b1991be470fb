import { concat, map, pipe, type Observable } from 'rxjs';
import {
  afterEcho, endingWith, fixed, fromAscii, pause, protocolError, request, sameBytes, send, startingWith, step, steps,
  sum16le, verified, type Wire
} from '../../../driver/index.js';
import { decodedBy, type Handshake, type HandshakeLayout } from '../common/handshake.js';
import { TURNAROUND, type OneTransfer } from '../common/one-transfer.js';

export const MEMORY_SIZE = 32_768;
export const COMMAND = { wake: 0x0a, memory: 0x40, cancel: 0x00 } as const;
export const WORD = { ok: fromAscii('OK'), data: fromAscii('DATA'), end: fromAscii('END') };
export const HANDSHAKE: HandshakeLayout = { size: 10, modelAt: 0, firmwareAt: 1, serialAt: 4, clockAt: 6, zero: 0x30 };

const greet = (wire: Wire): Observable<Handshake> =>
  request(wire, [COMMAND.wake]).pipe(afterEcho(WORD.ok), fixed(HANDSHAKE.size), map(decodedBy(HANDSHAKE)));

/** The handshake has no checksum, and its clock runs, so two readings can only nearly agree. */
const greetTwice = (wire: Wire): Observable<Handshake> =>
  steps<Handshake>(function* () {
    const first = yield* step(greet(wire));
    const since = wire.scheduler.now();
    yield* step(concat(pause(wire, TURNAROUND), send(wire, [COMMAND.cancel]), pause(wire, TURNAROUND)));
    const second = yield* step(greet(wire));
    const drift = second.deviceTime - first.deviceTime - (wire.scheduler.now() - since) / 1000;
    const isSame = sameBytes(Object.values(first.device), Object.values(second.device));
    if (!isSame || Math.abs(drift) > 1) throw protocolError('two readings differ');
    return second;
  });

export const wake = (wire: Wire): Observable<Handshake> => (wire.policy.verify ? greetTwice(wire) : greet(wire));

export const TRANSFER: OneTransfer = {
  wake,
  command: COMMAND.memory,
  answerSize: WORD.data.length + MEMORY_SIZE + sum16le.size + WORD.end.length,
  unwrap: pipe(startingWith(...WORD.data), endingWith(...WORD.end), verified(sum16le)),
};

import { map, type Observable } from 'rxjs';
import { fixed, listen, prepareLine, step, steps, verified, type Wire } from '../../../driver/index.js';
import { CRC, decodedBy, type Handshake, type HandshakeLayout } from '../common/handshake.js';
import type { OneTransfer } from '../common/one-transfer.js';

export const MEMORY_SIZE = 56_320;
export const COMMAND = { memory: 0xb4, interval: 0xb5 } as const;
export const HANDSHAKE: HandshakeLayout = { size: 10, modelAt: 0, firmwareAt: 1, serialAt: 4, clockAt: 6, zero: 0 };

/** A break wakes the device. It is cleared after a failure too, or the next one would not show. */
export const wake = (wire: Wire): Observable<Handshake> =>
  steps<Uint8Array>(function* () {
    yield* step(prepareLine(wire, { set: 'break' }));
    try {
      return yield* step(listen(wire).pipe(fixed(HANDSHAKE.size + CRC.size)));
    } finally {
      if (!wire.broken) yield* step(prepareLine(wire, { clear: 'break' }));
    }
  }).pipe(verified(CRC), map(decodedBy(HANDSHAKE)));

export const TRANSFER: OneTransfer = {
  wake,
  command: COMMAND.memory,
  answerSize: MEMORY_SIZE + CRC.size,
  unwrap: verified(CRC),
};

// The one exchange of the Puck and the Darwin.
import { concat, concatMap, EMPTY, take, tap, type Observable } from 'rxjs';
import {
  bytes, confirmed, exchange, fixed, hexData, hexFrame, hexFrames, hexNumber, landmark, listen, littleEndian, lockstep,
  pause, preview, protocolError, request, resyncAndRetry, sameBytes, sum8, type Backend, type ByteQueue,
  type HexFraming, type Memory, type Wire
} from '../../../driver/index.js';

export const FRAMING: HexFraming = { open: 0x3c, close: 0x3e, checksum: sum8 };
export const READ = 0x51;
export const PACKET_SIZE = 32;

// libdivecomputer waits for 1 s, but takes a later answer during its retries.
export const POLICY: Backend['policy'] = {
  timeout: 3000,
  retries: 4,
  quiet: 100,
  isSpare: (surplus) => !surplus.includes(FRAMING.open),
};

export interface Cable {
  baudRate: number;
  /** The host hears its own commands. */
  echoes: boolean;
  /** How many milliseconds must pass before each command. */
  gap: number;
}

/** What arrives meanwhile cannot answer the command that is yet to be sent. */
const keepGap = (wire: Wire, ms: number): Observable<never> =>
  pause(wire, ms).pipe(tap({ complete: () => wire.discardUnread() }));

function answerIn(wire: Wire, arrivals: Observable<ByteQueue>, size: number): Observable<Uint8Array> {
  const dropSpare = (unread: ByteQueue): void => {
    const start = unread.peek().indexOf(FRAMING.open);
    if (start > 0) wire.discarded(unread.take(start));
  };
  return arrivals.pipe(tap(dropSpare), hexFrames(FRAMING, size));
}

/** An echo says what the answer behind it belongs to. But some cables garble most echoes, and no answer. */
function answerBehind(wire: Wire, echo: Uint8Array, command: Uint8Array, size: number): Observable<Uint8Array> {
  const answer = answerIn(wire, listen(wire), size);
  if (sameBytes(echo, command)) return answer;
  const inside = echo.subarray(1, -1);
  if (sameBytes(inside, command.subarray(1, -1)) || !hexData(FRAMING, inside)) return answer.pipe(lockstep(wire));
  throw protocolError(`expected the echo ${preview(command)} but got ${preview(echo)}`);
}

export function readPacket(wire: Wire, cable: Cable, address: number, size: number): Observable<Uint8Array> {
  const command = hexFrame(FRAMING, bytes(READ, littleEndian(address, 2), size));
  const namesDevice = address === 0 && size === PACKET_SIZE;
  const answer = cable.echoes
    ? request(wire, command).pipe(
        fixed(command.length),
        take(1),
        concatMap((echo) => answerBehind(wire, echo, command, size)),
      )
    : answerIn(wire, request(wire, command), size).pipe(lockstep(wire));
  return concat(
    cable.gap > 0 ? keepGap(wire, cable.gap) : EMPTY,
    answer.pipe(exchange(wire, `Reading ${size} bytes at ${hexNumber(address)}`)),
  ).pipe((namesDevice ? landmark : confirmed)(wire), resyncAndRetry(wire));
}

export const memoryOn = (wire: Wire, cable: Cable, size: number): Memory => ({
  size,
  packetSize: PACKET_SIZE,
  wire,
  read: (address, count) => readPacket(wire, cable, address, count),
});

// The one exchange of the Puck and the Darwin.
import { concat, EMPTY, identity, tap, type Observable } from 'rxjs';
import {
  afterEcho,
  bytes,
  confirmed,
  discardUnread,
  exchange,
  hexFrame,
  hexFrames,
  hexNumber,
  landmark,
  littleEndian,
  lockstep,
  pause,
  request,
  resyncAndRetry,
  sum8,
  type HexFraming,
  type Memory,
  type Wire,
} from '../../../driver/index.js';

export const FRAMING: HexFraming = { open: 0x3c, close: 0x3e, checksum: sum8 };
export const READ = 0x51;
export const PACKET_SIZE = 32;

export interface Cable {
  baudRate: number;
  /** The host hears its own commands. */
  echoes: boolean;
  /** How many milliseconds must pass before each command. */
  gap: number;
}

/** What arrives meanwhile cannot answer the command that is yet to be sent. */
const keepGap = (wire: Wire, ms: number): Observable<never> =>
  pause(wire, ms).pipe(tap({ complete: () => discardUnread(wire) }));

export function readPacket(wire: Wire, cable: Cable, address: number, size: number): Observable<Uint8Array> {
  const command = hexFrame(FRAMING, bytes(READ, littleEndian(address, 2), size));
  const namesDevice = address === 0 && size === PACKET_SIZE;
  return concat(
    cable.gap > 0 ? keepGap(wire, cable.gap) : EMPTY,
    request(wire, command).pipe(
      cable.echoes ? afterEcho(command) : identity,
      hexFrames(FRAMING, size),
      // An echo says what the answer behind it belongs to.
      cable.echoes ? identity : lockstep(wire),
      exchange(wire, `Reading ${size} bytes at ${hexNumber(address)}`),
    ),
  ).pipe((namesDevice ? landmark : confirmed)(wire), resyncAndRetry(wire));
}

export const memoryOn = (wire: Wire, cable: Cable, size: number): Memory => ({
  size,
  packetSize: PACKET_SIZE,
  read: (address, count) => readPacket(wire, cable, address, count),
});

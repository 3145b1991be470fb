// The exchanges of the bootloader, which has none of the frames of the firmware proper.
import { concat, defer, map, of, retry, timer, type Observable } from 'rxjs';
import {
  afterAck, DiveStreamError, exchange, fixed, fromAscii, listen, orUntilSilence, pause, preview, protocolError, purge,
  request, resyncAndRetry, sameBytes, send, step, steps, type Wire
} from '../../../driver/index.js';
import { ACK, NAK } from './protocol.js';

export const PROBE = 0x78;
export const START_UPLOAD = [0x40, 0x23] as const;
export const UPLOAD_STARTED = 0x46;
export const WAIT = 0x13;

export interface Bootloader {
  name: string;
  /** How many milliseconds it needs when it says to wait. */
  delay: number;
}

/** Those of the iX3M GPS, the iX3M Pro, the iDive Sport, the iDive Color and the WPT. */
const BOOTLOADERS: readonly Bootloader[] = [
  { name: 'dsh01', delay: 50 },
  { name: 'dsh30', delay: 50 },
  { name: 'dsh20', delay: 5 },
  { name: 'dsh23', delay: 5 },
  { name: 'acx', delay: 5 },
];
const LONGEST_NAME = 5;

/** What it says while it works on a frame. */
const REMARKS = fromAscii('ABCDEFGHKX');
/** After this many bytes, no verdict is coming. */
const MAX_REMARKS = 4096;

const isVerdict = (value: number): boolean => value === ACK || value === NAK;

class Rejection extends DiveStreamError {}

export const findBootloader = (wire: Wire): Observable<Bootloader> =>
  concat(purge(wire, 'input'), request(wire, [PROBE])).pipe(
    fixed(LONGEST_NAME),
    // Only silence ends a shorter name.
    orUntilSilence(wire),
    map((answer) => {
      const known = BOOTLOADERS.find(({ name }) => sameBytes(fromAscii(name), answer));
      if (!known) throw protocolError(`${preview(answer)} is not the name of a bootloader that is known`);
      return known;
    }),
    exchange(wire, 'Looking for the bootloader'),
    resyncAndRetry(wire),
  );

export const startUpload = (wire: Wire): Observable<unknown> =>
  request(wire, START_UPLOAD).pipe(afterAck(UPLOAD_STARTED), exchange(wire, 'Starting the upload'));

const verdictOf = (wire: Wire, { delay }: Bootloader): Observable<number> =>
  steps<number>(function* () {
    for (let count = 0; count < MAX_REMARKS; count++) {
      const said = yield* step(listen(wire).pipe(fixed(1)));
      const value = said[0]!;
      if (isVerdict(value)) return value;
      if (value === WAIT) yield* step(pause(wire, delay));
      else if (!REMARKS.includes(value)) wire.discarded(said);
    }
    throw protocolError(`${MAX_REMARKS} bytes came, and no verdict`);
  });

/** Frames have no numbers, so one is sent again only if it was rejected. After silence it may well have been taken. */
export function sendFrame(wire: Wire, bootloader: Bootloader, name: string, frame: Uint8Array): Observable<void> {
  const { retries } = wire.policy;
  const again = (error: unknown, count: number): Observable<unknown> => {
    if (!(error instanceof Rejection)) throw error;
    wire.warn('retry', `${error.message}; retry ${count} of ${retries}`);
    return of(true);
  };
  return defer(() => {
    if (wire.unread.peek().some(isVerdict)) wire.discarded(wire.unread.take());
    return concat(send(wire, frame), verdictOf(wire, bootloader));
  }).pipe(
    exchange(wire, name),
    map((verdict) => {
      if (verdict === NAK) throw new Rejection('protocol', `${name} failed: the bootloader rejected it`);
    }),
    retry({ count: retries, delay: again }),
  );
}

/** A verdict too many means that an earlier one was taken for that of the wrong frame. */
export const noVerdictFollows = (wire: Wire): Observable<void> =>
  timer(wire.policy.timeout, wire.scheduler).pipe(
    map(() => {
      if (wire.unread.peek().some(isVerdict)) {
        throw protocolError('The bootloader gave more verdicts than there were frames, so one may be missing');
      }
    }),
  );

import { catchError, concat, EMPTY, map, of, tap, throwError, toArray, type Observable } from 'rxjs';
import {
  answering, bigEndian, bytes, confirmed, DiveStreamError, exchange, formatError, framer, fromAscii, hasCode, isFilled,
  joinBytes, landmark, lastOf, protocolError, readCharacteristic, request, resyncAndRetry, sameBytes, startsWith, u16le,
  type BytesLike, type Doubts, type Progress, type Wire
} from '../../../driver/index.js';
import { endsEarly } from './logbook.js';
import { afterPause, announcedSize, contentOf, paddedSize, TRANSFER, type Dialect } from './protocol.js';

export const BLE_COMMAND = { logbook: 0x02, dive: 0x03 } as const;
const END_MARK = fromAscii('EOT xmodem');
export const END_PACKET: Uint8Array = bytes(END_MARK, new Uint8Array(6));

/** There is no version command. These hold its answer between them. */
export const VERSION_CHARACTERISTICS = [
  { uuid: '6e400003-b5a3-f393-e0a9-e50e24dc10b8', offset: 0, size: 5 },
  { uuid: '6e400004-b5a3-f393-e0a9-e50e24dc10b8', offset: 5, size: 2 },
  { uuid: '6e400005-b5a3-f393-e0a9-e50e24dc10b8', offset: 7, size: 2 },
] as const;

const PAUSE = 2000;

function versionPart(wire: Wire, uuid: string, size: number): Observable<Uint8Array> {
  return readCharacteristic(wire, uuid).pipe(
    map((value) => {
      const trouble = `The characteristic ${uuid} has ${value.length} bytes instead of ${size}`;
      if (value.length < size)
        throw formatError(trouble, 'Check that this is a Cressi, and that the link can read it.');
      if (value.length > size) wire.warn('unknown-device', trouble);
      return value.subarray(0, size);
    }),
  );
}

function endMarkIn(data: Uint8Array, from = 0): number | undefined {
  for (let at = from; at + END_MARK.length <= data.length; at++) {
    if (END_MARK.every((value, offset) => data[at + offset] === value)) return at;
  }
  return undefined;
}

/** Everything up to and with an end packet, however it was cut or joined. */
const streams = framer(() => {
  let searched = 0;
  return (unread) => {
    if (unread.length > paddedSize(TRANSFER.maxLength) + END_PACKET.length)
      throw protocolError('the answer does not end');
    const end = endMarkIn(unread.peek(), searched);
    searched = end === undefined ? Math.max(0, unread.length - END_MARK.length) : 0;
    return end === undefined ? undefined : unread.take(end + END_PACKET.length);
  };
});

/** Packets have no numbers and no checksum, so only their total can be checked. The last block may lack padding. */
function isWhole(transfer: Uint8Array): boolean {
  if (transfer.length < TRANSFER.lengthSize || transfer.length > announcedSize(transfer)) return false;
  const end = TRANSFER.lengthSize + u16le(transfer, 0);
  if (transfer.length === announcedSize(transfer) || transfer.length === end) return true;
  // A lost packet draws the padding into the content.
  return transfer.length > end && !isFilled(transfer.subarray(end - 2), lastOf(transfer)!);
}

function stream(wire: Wire, name: string, command: BytesLike, progress: Progress): Observable<Uint8Array> {
  const withoutEnd = (error: unknown): Observable<Uint8Array> => {
    if (!hasCode(error, 'timeout') || !isWhole(wire.unread.peek())) throw error;
    wire.warn('odd-device', `${name}: all of it came, but not the packet that ends it`);
    return of(wire.unread.take());
  };
  return afterPause(wire, PAUSE, () =>
    request(wire, command).pipe(
      tap((unread) => progress.report(unread.length, announcedSize(unread.peek()) + END_PACKET.length)),
      streams,
      answering(wire, (received) => !startsWith(received, END_MARK)),
      map((received) => {
        const transfer = received.subarray(0, endMarkIn(received));
        if (isWhole(transfer)) return transfer;
        throw protocolError(`expected ${announcedSize(transfer)} bytes but got ${transfer.length}`);
      }),
      catchError(withoutEnd),
      exchange(wire, name),
    ),
  );
}

/** A short block may also have lost a packet, so it must come the same way twice. */
const shortBlock = (wire: Wire): Doubts => ({
  flaw: (transfer) =>
    transfer.length < announcedSize(transfer)
      ? `its last block is short, with ${transfer.length - TRANSFER.lengthSize - u16le(transfer, 0)} bytes of padding`
      : undefined,
  agree(first, second) {
    const isSame = sameBytes(contentOf(first), contentOf(second));
    if (isSame && first.length !== second.length) wire.warn('retry', `${wire.step}: some of its padding was lost`);
    return isSame;
  },
});

export const ble: Dialect = {
  readVersion: (wire) =>
    concat(...VERSION_CHARACTERISTICS.map(({ uuid, size }) => versionPart(wire, uuid, size))).pipe(
      toArray(),
      map(joinBytes),
    ),

  // It is the landmark, as no other command has an answer that is known.
  readLogbook: (wire, format, progress) =>
    stream(wire, 'Reading the list of dives', [BLE_COMMAND.logbook, 0], progress).pipe(
      confirmed(wire, { ...shortBlock(wire), endsList: (transfer) => endsEarly(format, contentOf(transfer)) }),
      map(contentOf),
      landmark(wire),
      resyncAndRetry(wire),
    ),

  readDive: (wire, number, progress) =>
    stream(wire, `Reading dive ${number}`, bytes(BLE_COMMAND.dive, bigEndian(number, 2)), progress).pipe(
      confirmed(wire, shortBlock(wire)),
      map(contentOf),
    ),

  setClock: () =>
    throwError(
      () =>
        new DiveStreamError('unsupported', 'A Cressi does not let its clock be set over Bluetooth LE', {
          hint: 'Use its USB interface.',
        }),
    ),

  exit: () => EMPTY,
};

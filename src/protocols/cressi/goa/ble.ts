import { concat, EMPTY, map, takeWhile, tap, throwError, toArray, type Observable } from 'rxjs';
import {
  bigEndian,
  bytes,
  confirmedIf,
  DiveStreamError,
  exchange,
  formatError,
  fromAscii,
  joinBytes,
  landmark,
  packets,
  protocolError,
  readCharacteristic,
  repeatsAmong,
  request,
  resyncAndRetry,
  sameBytes,
  type BytesLike,
  type Progress,
  type Wire,
} from '../../../driver/index.js';
import { afterPause, announcedSize, contentOf, paddedSize, TRANSFER, type Dialect } from './protocol.js';

export const BLE_COMMAND = { logbook: 0x02, dive: 0x03 } as const;
export const END_PACKET: Uint8Array = fromAscii('EOT xmodem'.padEnd(16, '\0'));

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

/** The packets before the end packet. They have no numbers and no checksum, so only their total can be checked. */
function stream(wire: Wire, name: string, command: BytesLike, progress: Progress): Observable<Uint8Array[]> {
  return afterPause(wire, PAUSE, () => {
    let size = 0;
    let announced: number | undefined;
    return request(wire, command).pipe(
      packets(),
      takeWhile((packet) => !sameBytes(packet, END_PACKET)),
      tap((packet) => {
        size += packet.length;
        if (size > paddedSize(TRANSFER.maxLength)) throw protocolError('the answer does not end');
        progress.report(size, (announced ??= announcedSize(packet)) + END_PACKET.length);
      }),
      toArray(),
      tap((received) => {
        const expected = announcedSize(joinBytes(received));
        if (size !== expected) throw protocolError(`expected ${expected} bytes but got ${size}`);
      }),
      exchange(wire, name),
    );
  });
}

/** Padding, unused entries and a steady depth make equal packets too. */
const isMonotonous = (packet: Uint8Array): boolean => packet.every((value, at) => value === packet[at % 2]);

/** A doubled packet can make up for a lost one, so a transfer that seems to have one must come the same way twice. */
function transfer(wire: Wire, name: string, command: BytesLike, progress: Progress): Observable<Uint8Array> {
  let hasDouble = false;
  return stream(wire, name, command, progress).pipe(
    tap((received) => (hasDouble = !repeatsAmong(received).every(isMonotonous))),
    map((received) => contentOf(joinBytes(received))),
    confirmedIf(wire, () => hasDouble),
  );
}

export const ble: Dialect = {
  readVersion: (wire) =>
    concat(...VERSION_CHARACTERISTICS.map(({ uuid, size }) => versionPart(wire, uuid, size))).pipe(
      toArray(),
      map(joinBytes),
    ),

  // It is the landmark, as no other command has an answer that is known.
  readLogbook: (wire, _, progress) =>
    transfer(wire, 'Reading the list of dives', [BLE_COMMAND.logbook, 0], progress).pipe(
      landmark(wire),
      resyncAndRetry(wire),
    ),

  readDive: (wire, number, progress) =>
    transfer(wire, `Reading dive ${number}`, bytes(BLE_COMMAND.dive, bigEndian(number, 2)), progress),

  setClock: () =>
    throwError(
      () =>
        new DiveStreamError('unsupported', 'A Cressi does not let its clock be set over Bluetooth LE', {
          hint: 'Use its USB interface.',
        }),
    ),

  exit: () => EMPTY,
};

import {
  catchError,
  concatMap,
  defer,
  map,
  tap,
  throwError,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import type { ClockTime } from '../../../dives/time.js';
import { bigEndian, bytes, hexNumber, NO_BYTES, type BytesLike } from '../../../streams/bytes.js';
import { hasCode, protocolError } from '../../../streams/errors.js';
import { exchange, request, thenSend } from '../../../streams/exchange.js';
import { fixed, lengthPrefixed, type Framer } from '../../../streams/framers.js';
import { prepareLine } from '../../../streams/line.js';
import { lockstep, nothingFollows } from '../../../streams/lockstep.js';
import { afterEcho, endingWith } from '../../../streams/markers.js';
import { Progress } from '../../../streams/progress.js';
import { confirmed, ifSupported, landmark, resyncAndRetry } from '../../../streams/recovery.js';
import type { Wire } from '../../../streams/wire.js';
import {
  COMPACT,
  EMPTIED_PROFILE,
  HEADER_SIZE,
  isDiveOf,
  isEmptied,
  profileSize,
  SLOTS,
  type IndexFormat,
} from './logbook.js';

export const BAUD_RATE = 115_200;

export const COMMAND = {
  readBlock: 0x20,
  longHardware: 0x60,
  fullIndex: 0x61,
  setClock: 0x62,
  dive: 0x66,
  identity: 0x69,
  shortHardware: 0x6a,
  compactIndex: 0x6d,
  serviceMode: 0xaa,
  downloadMode: 0xbb,
  exit: 0xff,
} as const;

/** The byte that ends each answer tells the mode. In place of an echo it refuses the command. */
export const READY = { download: 0x4d, service: 0x4c } as const;
export const SERVICE_KEY = [0xab, 0xcd, 0xef] as const;
export const SERVICE_ACCEPTED = 0x4b;
export const IDENTITY_SIZE = 64;
export const FLASH = { size: 0x400000, blockSize: 0x1000 } as const;

/** A wire to a device that is in one of its two modes. */
export interface Prompt {
  wire: Wire;
  ready: number;
}

interface Command {
  code: number;
  argument?: BytesLike;
  size: number;
  /** For an answer that may be shorter than `size`. */
  framer?: Framer;
  progress?: Progress;
}

/** A stray ready byte looks like a refusal. So nothing may follow it, and on a bad line it must come twice. */
function refusalConfirmed<T>(wire: Wire): MonoTypeOperatorFunction<T> {
  let refusals = 0;
  return catchError((error: unknown) => {
    if (!hasCode(error, 'unsupported')) throw error;
    if (wire.tally.retries > 0 && refusals++ === 0) throw protocolError(error.message);
    return nothingFollows(wire).pipe(concatMap(() => throwError(() => error)));
  });
}

function command({ wire, ready }: Prompt, name: string, spec: Command): Observable<Uint8Array> {
  const { code, argument = NO_BYTES, size, framer = fixed(size + 1), progress = Progress.hidden } = spec;
  return request(wire, [code]).pipe(
    afterEcho([code], { refusal: ready }),
    refusalConfirmed(wire),
    thenSend(wire, argument),
    tap((unread) => progress.report(unread.length, size)),
    framer,
    endingWith(ready),
    lockstep(wire),
    exchange(wire, name),
  );
}

const query = (device: Prompt, name: string, spec: Command): Observable<Uint8Array> =>
  command(device, name, spec).pipe(confirmed(device.wire), resyncAndRetry(device.wire));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' });

export function enterDownloadMode(wire: Wire): Observable<Prompt> {
  const device = { wire, ready: READY.download };
  return command(device, 'Entering download mode', { code: COMMAND.downloadMode, size: 0 }).pipe(
    // Only a device that is in this mode already refuses with this mode's ready byte.
    ifSupported(),
    resyncAndRetry(wire),
    map(() => device),
  );
}

export const enterServiceMode = (wire: Wire): Observable<Prompt> =>
  request(wire, [COMMAND.serviceMode, ...SERVICE_KEY]).pipe(
    afterEcho([SERVICE_ACCEPTED, ...SERVICE_KEY, READY.service]),
    exchange(wire, 'Entering service mode'),
    resyncAndRetry(wire),
    map(() => ({ wire, ready: READY.service })),
  );

export const readLongHardware = (device: Prompt): Observable<Uint8Array | undefined> =>
  query(device, 'Reading the hardware descriptor', { code: COMMAND.longHardware, size: 5 }).pipe(ifSupported());

export const readShortHardware = (device: Prompt): Observable<Uint8Array | undefined> =>
  query(device, 'Reading the short hardware descriptor', { code: COMMAND.shortHardware, size: 1 }).pipe(ifSupported());

/** As the landmark it also keeps a retry safe: a slot number sent out of step would be taken for a command. */
export const readIdentity = (device: Prompt): Observable<Uint8Array> =>
  command(device, 'Reading the identity', { code: COMMAND.identity, size: IDENTITY_SIZE }).pipe(
    landmark(device.wire),
    resyncAndRetry(device.wire),
  );

export const readIndex = (device: Prompt, format: IndexFormat, progress: Progress): Observable<Uint8Array> =>
  query(device, 'Reading the list of dives', {
    code: format === COMPACT ? COMMAND.compactIndex : COMMAND.fullIndex,
    size: SLOTS * format.entrySize,
    progress,
  });

export function readDive(
  device: Prompt,
  slot: number,
  format: IndexFormat,
  entry: Uint8Array,
  progress: Progress,
): Observable<Uint8Array> {
  const name = `Reading the dive in slot ${slot}`;
  const listed = profileSize(format, entry);
  const size = HEADER_SIZE + listed;
  const length = (header: Uint8Array): number =>
    isEmptied(header) ? Math.min(listed, EMPTIED_PROFILE.length) : listed;
  const framer = lengthPrefixed({ header: HEADER_SIZE, length, trailer: 1, maxSize: size + 1 });
  return command(device, name, { code: COMMAND.dive, argument: [slot], size, framer, progress }).pipe(
    map((dive) => {
      if (isDiveOf(format, entry, dive)) return dive;
      throw protocolError(`${name} failed: its header is not the one in the list of dives`);
    }),
    confirmed(device.wire),
    resyncAndRetry(device.wire),
  );
}

export const readBlock = (device: Prompt, address: number, size: number): Observable<Uint8Array> =>
  query(device, `Reading ${size} bytes at ${hexNumber(address)}`, {
    code: COMMAND.readBlock,
    argument: bytes(bigEndian(address, 3), bigEndian(size, 3)),
    size,
  });

export const setClock = (device: Prompt, now: () => ClockTime): Observable<unknown> =>
  defer(() => {
    const { year, month, day, hour, minute, second } = now();
    return command(device, 'Setting the clock', {
      code: COMMAND.setClock,
      argument: [hour, minute, second, month, day, year - 2000],
      size: 0,
    });
  }).pipe(resyncAndRetry(device.wire));

export const exit = (wire: Wire): Observable<unknown> =>
  request(wire, [COMMAND.exit]).pipe(afterEcho([COMMAND.exit]), exchange(wire, 'Saying goodbye'));

import { concat, concatMap, defer, EMPTY, ignoreElements, map, of, pipe, take, tap, timeInterval, timer } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  afterAck,
  bytes,
  confirmed,
  exchange,
  fixed,
  fromAscii,
  hexNumber,
  isFilled,
  landmark,
  listen,
  littleEndian,
  pause,
  prepareLine,
  preview,
  Progress,
  protocolError,
  resyncAndRetry,
  startsWith,
  type ByteQueue,
  type BytesLike,
  type Wire,
} from '../../../driver/index.js';
import { ID, type CochranModel } from './models.js';

export const BAUD_RATE = 9600;
export const HEARTBEAT = 0xaa;
export const COMMAND = { read: 0x05, fastRead: 0x15, config: 0x96 } as const;
export const ID_ADDRESS = { emc: 0xff9d, commander: 0x7fbd } as const;
export const CONFIG_PAGE_SIZE = 512;

/** In milliseconds. */
const WAIT = {
  break: 16,
  /** The device has no buffer, and ignores a command that comes in one piece. */
  betweenBytes: 16,
  beforeFastRate: 45,
  beforeRead: 550,
  /** Added to the time-out, since the device beats at its own pace. */
  heartbeat: 1500,
  /** Longer than a USB adapter holds bytes back. */
  surplus: 20,
  stalled: 400,
};
/** At a higher rate one heartbeat is heard as several bytes. */
const LONGEST_HEARTBEAT = 5;

const wake = (wire: Wire): Observable<never> =>
  concat(
    prepareLine(
      wire,
      { baudRate: BAUD_RATE, stopBits: 2 },
      { set: 'break' },
      { pause: WAIT.break },
      { clear: 'break' },
      { purge: 'both' },
    ),
    listen(wire, wire.policy.timeout + WAIT.heartbeat).pipe(
      afterAck(HEARTBEAT),
      exchange(wire, 'Waking the device'),
      ignoreElements(),
    ),
  );

function dropHeartbeats({ unread }: Wire, trouble: string): void {
  if (!isFilled(unread.peek(), HEARTBEAT)) throw protocolError(`${trouble} (${preview(unread.peek())})`);
  unread.take();
}

/** Sends a command byte by byte. What arrives before its last byte cannot be its answer. */
function spell(wire: Wire, command: BytesLike): Observable<never> {
  const write = (value: number, place: number): Observable<never> =>
    defer(() => {
      if (place === command.length - 1) dropHeartbeats(wire, 'The device spoke before it was asked');
      return wire.write(bytes(value));
    });
  return concat(
    ...Array.from(command, (value, place) =>
      concat(pause(wire, place > 0 ? WAIT.betweenBytes : 0), write(value, place)),
    ),
  );
}

/** The heartbeats of a device that has finished would otherwise make up for bytes that were lost. */
const unbroken =
  (wire: Wire): MonoTypeOperatorFunction<ByteQueue> =>
  (arrivals) =>
    defer(() => {
      let heard = 0;
      return arrivals.pipe(
        timeInterval(wire.scheduler),
        map(({ value: unread, interval }) => {
          if (heard > 0 && interval > WAIT.stalled && unread.length - heard <= LONGEST_HEARTBEAT) {
            throw protocolError(`the answer broke off after ${heard} bytes`);
          }
          heard = unread.length;
          return unread;
        }),
      );
    });

/** An answer has no frame, so bytes that came ahead of it show only as a surplus at its end. */
const alone = (wire: Wire, wait: () => number): MonoTypeOperatorFunction<Uint8Array> =>
  pipe(
    take(1),
    concatMap((answer) =>
      timer(wait(), wire.scheduler).pipe(
        map(() => (dropHeartbeats(wire, 'the answer is followed by more bytes'), answer)),
      ),
    ),
  );

interface Question {
  name: string;
  command: BytesLike;
  size: number;
  /** The rate of the answer, if it is not that of the command. */
  baudRate?: number;
  progress?: Progress;
  /** No heartbeat precedes the next question, so a second copy of this answer could pass for that one's. */
  isInGreeting?: boolean;
}

function ask(
  wire: Wire,
  { name, command, size, baudRate, progress = Progress.hidden, isInGreeting }: Question,
): Observable<Uint8Array> {
  return concat(
    spell(wire, command),
    baudRate ? prepareLine(wire, { pause: WAIT.beforeFastRate }, { baudRate, stopBits: 2 }) : EMPTY,
    listen(wire).pipe(
      unbroken(wire),
      tap((unread) => progress.report(unread.length, size)),
      fixed(size),
      alone(wire, () => WAIT.surplus + (isInGreeting ? Math.ceil(2 * wire.latency) : 0)),
      exchange(wire, name),
    ),
  );
}

const slowRead = (address: number, size: number): Uint8Array =>
  bytes(COMMAND.read, littleEndian(address, 3), littleEndian(size, 2));

/** Wakes the device and reads its identification, which a Commander keeps in another place than an EMC. */
export function readId(wire: Wire): Observable<Uint8Array> {
  const idAt = (address: number): Observable<Uint8Array> =>
    ask(wire, {
      name: 'Reading the identification',
      command: slowRead(address, ID.size),
      size: ID.size,
      isInGreeting: true,
    });
  return concat(wake(wire), idAt(ID_ADDRESS.emc)).pipe(
    concatMap((id) => (startsWith(id, fromAscii(ID.opening)) ? of(id) : idAt(ID_ADDRESS.commander))),
    landmark(wire),
    resyncAndRetry(wire),
  );
}

export const readConfigPage = (wire: Wire, { config }: CochranModel, page: number): Observable<Uint8Array> =>
  ask(wire, {
    name: `Reading page ${page} of the configuration`,
    command: config.pages > 1 ? [COMMAND.config, page] : [COMMAND.config],
    size: CONFIG_PAGE_SIZE,
    isInGreeting: true,
  }).pipe(confirmed(wire), resyncAndRetry(wire, { regain: wake(wire) }));

/** Each read waits for a heartbeat of its own, which also shows that no earlier answer is still under way. */
export function readMemory(
  wire: Wire,
  { fastRead }: CochranModel,
  address: number,
  size: number,
  progress?: Progress,
): Observable<Uint8Array> {
  const command = fastRead
    ? bytes(
        COMMAND.fastRead,
        littleEndian(address, fastRead.addressSize),
        littleEndian(size, fastRead.addressSize),
        fastRead.suffix,
      )
    : slowRead(address, size);
  const name = `Reading ${size} bytes at ${hexNumber(address)}`;
  return concat(
    pause(wire, WAIT.beforeRead),
    wake(wire),
    ask(wire, { name, command, size, baudRate: fastRead?.baudRate, progress }),
  ).pipe(confirmed(wire), resyncAndRetry(wire, { regain: EMPTY }));
}

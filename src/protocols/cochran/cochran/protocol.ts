import {
  concat, concatMap, defer, delay, EMPTY, identity, ignoreElements, map, of, pipe, take, tap, timeInterval
} from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  afterAck, bytes, confirmed, exchange, fixed, fromAscii, hexNumber, isFilled, landmark, listen, littleEndian, lockstep,
  NO_BYTES, pause, prepareLine, preview, Progress, protocolError, resyncAndRetry, sameBytes, sized, startsWith, step,
  steps, type ByteQueue, type BytesLike, type Wire
} from '../../../driver/index.js';
import { configOf, sameConfig } from './logbook.js';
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
const TAIL_SIZE = 32;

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

export const areHeartbeats = (data: Uint8Array): boolean => isFilled(data, HEARTBEAT);

function dropHeartbeats({ unread }: Wire): void {
  if (!areHeartbeats(unread.peek()))
    throw protocolError(`The device spoke before it was asked (${preview(unread.peek())})`);
  unread.take();
}

/** Sends a command byte by byte. What arrives before its last byte cannot be its answer. */
function spell(wire: Wire, command: BytesLike): Observable<never> {
  const write = (value: number, place: number): Observable<never> =>
    defer(() => {
      if (place === command.length - 1) dropHeartbeats(wire);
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
  (wire: Wire, isFast: boolean): MonoTypeOperatorFunction<ByteQueue> =>
  (arrivals) =>
    defer(() => {
      let heard = 0;
      const isHeartbeat = (news: Uint8Array): boolean =>
        isFast ? news.length <= LONGEST_HEARTBEAT : areHeartbeats(news);
      return arrivals.pipe(
        timeInterval(wire.scheduler),
        map(({ value: unread, interval }) => {
          if (heard > 0 && interval > WAIT.stalled && isHeartbeat(unread.peek().subarray(heard))) {
            throw protocolError(`the answer broke off after ${heard} bytes`);
          }
          heard = unread.length;
          return unread;
        }),
      );
    });

/** An answer has no frame, so bytes that came ahead of it show only as a surplus at its end. This adds that to it. */
const withSurplus = ({ unread, scheduler }: Wire): MonoTypeOperatorFunction<Uint8Array> =>
  pipe(
    take(1),
    delay(WAIT.surplus, scheduler),
    map((answer) => {
      const surplus = unread.take();
      return areHeartbeats(surplus) ? answer : bytes(answer, surplus);
    }),
  );

interface Question {
  name: string;
  command: BytesLike;
  size: number;
  /** The rate of the answer, if it is not that of the command. */
  baudRate?: number;
  progress?: Progress;
  check?: MonoTypeOperatorFunction<Uint8Array>;
}

function ask(
  wire: Wire,
  { name, command, size, baudRate, progress = Progress.hidden, check = identity }: Question,
): Observable<Uint8Array> {
  return concat(
    spell(wire, command),
    baudRate ? prepareLine(wire, { pause: WAIT.beforeFastRate }, { baudRate, stopBits: 2 }) : EMPTY,
    listen(wire).pipe(
      unbroken(wire, baudRate !== undefined),
      tap((unread) => progress.report(unread.length, size)),
      fixed(size),
      withSurplus(wire),
      check,
      exchange(wire, name),
    ),
  );
}

/** No heartbeat parts one answer of the greeting from the next, so each must be in step by itself. */
const askInGreeting = (wire: Wire, name: string, command: BytesLike, size: number): Observable<Uint8Array> =>
  ask(wire, { name, command, size, check: pipe(sized(size), lockstep(wire)) });

const slowRead = (address: number, size: number): Uint8Array =>
  bytes(COMMAND.read, littleEndian(address, 3), littleEndian(size, 2));

/** Wakes the device and reads its identification, which a Commander keeps in another place than an EMC. */
export function readId(wire: Wire): Observable<Uint8Array> {
  const idAt = (address: number): Observable<Uint8Array> =>
    askInGreeting(wire, `Reading the identification at ${hexNumber(address)}`, slowRead(address, ID.size), ID.size);
  return concat(wake(wire), idAt(ID_ADDRESS.emc)).pipe(
    concatMap((id) => (startsWith(id, fromAscii(ID.opening)) ? of(id) : idAt(ID_ADDRESS.commander))),
    landmark(wire),
    resyncAndRetry(wire),
  );
}

/** The first page says how many dives there are, and where they end. The rest of it is not known to stay the same. */
export function readConfigPage(wire: Wire, model: CochranModel, page: number): Observable<Uint8Array> {
  const command = model.config.pages > 1 ? [COMMAND.config, page] : [COMMAND.config];
  const agree = (first: Uint8Array, second: Uint8Array): boolean =>
    wire.policy.verify ? sameBytes(first, second) : sameConfig(configOf(model, first), configOf(model, second));
  return askInGreeting(wire, `Reading page ${page} of the configuration`, command, CONFIG_PAGE_SIZE).pipe(
    confirmed(wire, { endsList: () => page === 0, agree }),
    resyncAndRetry(wire, { regain: wake(wire) }),
  );
}

/** Each read waits for a heartbeat of its own, which also shows that no earlier answer is still under way. */
function readOnce(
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
  );
}

export type Reader = (address: number, size: number, progress?: Progress) => Observable<Uint8Array>;

/** A surplus is padding only if it also follows the last bytes when they are read alone. Else it has pushed them along. */
export function readerOf(wire: Wire, model: CochranModel): Reader {
  let padding = NO_BYTES;
  return (address, size, progress) =>
    steps<Uint8Array>(function* () {
      const reading = yield* step(readOnce(wire, model, address, size, progress));
      const surplus = reading.subarray(size);
      if (surplus.length > 0 && !sameBytes(surplus, padding)) {
        const finding = `the answer is followed by more bytes (${preview(surplus)})`;
        const from = Math.max(size - TAIL_SIZE, size >> 1);
        const tail = from > 0 && (yield* step(readOnce(wire, model, address + from, size - from)));
        if (!tail || !sameBytes(tail, reading.subarray(from))) throw protocolError(`${wire.step} failed: ${finding}`);
        wire.warn('odd-device', `${wire.step}: ${finding}`);
        padding = surplus;
      }
      return reading.subarray(0, size);
    }).pipe(confirmed(wire), resyncAndRetry(wire, { regain: EMPTY }));
}

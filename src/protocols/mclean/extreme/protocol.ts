import { concat, defer, filter, map, pipe, scan, tap, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  answering, confirmed, DiveStreamError, exchange, joinBytes, knownPart, landmark, lastOf, littleEndian, lockstep,
  pause, prepareLine, protocolError, request, resyncAndRetry, send, sized, startingWith, u32le, type BytesLike,
  type ClockTime, type Progress, type Wire
} from '../../../driver/index.js';
import { frameOf, hasTwins, messages } from '../../tecdiving/divecomputereu/frames.js';
import { CONFIGURATION_SIZE, diveSize, EPOCH, HEADER_SIZE, MAX_PROFILE_SIZE } from './layout.js';

export const BAUD_RATE = 115_200;
export const COMMAND = {
  serial: 0x91,
  configuration: 0xa0,
  dive: 0xa3,
  close: 0xaa,
  setClock: 0xac,
  firmware: 0xad,
} as const;

/** The device needs this long before it can take a command. */
const COMMAND_GAP = 300;

/** The data of each frame that answers a command. */
const answersTo = (wire: Wire, code: number, argument?: BytesLike): Observable<Uint8Array> =>
  request(wire, frameOf(code, argument)).pipe(
    messages(wire, MAX_PROFILE_SIZE),
    answering(wire, (message) => message[0] === code),
    startingWith(code),
  );

const paced = <T>(wire: Wire, name: string): MonoTypeOperatorFunction<T> =>
  pipe(exchange<T>(wire, name), (asking) => concat(pause(wire, COMMAND_GAP), asking));

const query = (wire: Wire, name: string, code: number, size: number): Observable<Uint8Array> =>
  answersTo(wire, code).pipe(sized(size, Infinity), paced(wire, name));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 100 }, { purge: 'both' });

/** It only informs, so an answer that is too short stands for version 0. */
export const readFirmware = (wire: Wire): Observable<number> =>
  query(wire, 'Reading the firmware version', COMMAND.firmware, 0).pipe(
    landmark(wire),
    resyncAndRetry(wire),
    knownPart(wire, 4),
    map((version) => (version.length === 4 ? u32le(version, 0) : 0)),
  );

export const readSerial = (wire: Wire): Observable<Uint8Array> =>
  query(wire, 'Reading the serial number', COMMAND.serial, 0).pipe(confirmed(wire), resyncAndRetry(wire));

export const readConfiguration = (wire: Wire): Observable<Uint8Array> =>
  query(wire, 'Reading the configuration', COMMAND.configuration, CONFIGURATION_SIZE).pipe(
    // Without `confirmed`, since it is not known that all of it stays the same from one reading to the next.
    resyncAndRetry(wire),
    knownPart(wire, CONFIGURATION_SIZE),
  );

/** The frames of a dive so far. The first is its header. */
interface Arrived {
  frames: Uint8Array[];
  size: number;
  wholeSize: number;
}

function gather({ frames, size, wholeSize }: Arrived, data: Uint8Array): Arrived {
  if (frames.length === 0) {
    if (data.length === HEADER_SIZE) return { frames: [data], size: HEADER_SIZE, wholeSize: diveSize(data) };
    throw protocolError(`expected a header of ${HEADER_SIZE} bytes but got ${data.length}`);
  }
  // The count of frames ends a stream of empty ones.
  if (size + data.length > wholeSize || frames.length > wholeSize) {
    throw protocolError(`more came than the ${wholeSize} bytes that the header announces`);
  }
  frames.push(data);
  return { frames, size: size + data.length, wholeSize };
}

/** A doubled frame overruns a dive that ends in a shorter one. In any other it may have pushed the last frame out. */
const mayLeaveOneOver = (frames: Uint8Array[]): boolean =>
  hasTwins(frames) && lastOf(frames)!.length >= frames[frames.length - 2]!.length;

/** Dives count from 0, the oldest. The frames have no numbers and cannot be asked for, so a retry repeats the dive. */
export function readDive(wire: Wire, index: number, progress: Progress): Observable<Uint8Array> {
  let frames: Uint8Array[] = [];
  return answersTo(wire, COMMAND.dive, littleEndian(index, 2)).pipe(
    scan(gather, { frames: [], size: 0, wholeSize: 0 }),
    tap(({ size, wholeSize }) => progress.report(size, wholeSize + 1)),
    filter(({ size, wholeSize }) => size === wholeSize),
    map((arrived) => joinBytes((frames = arrived.frames))),
    lockstep(wire, { holds: () => mayLeaveOneOver(frames) }),
    paced(wire, `Reading dive ${index + 1}`),
    confirmed(wire, { afterFault: () => hasTwins(frames) }),
    resyncAndRetry(wire),
  );
}

/** It gets no answer. */
export const setClock = (wire: Wire, now: () => ClockTime): Observable<never> =>
  defer(() => {
    const { wallSeconds, utcOffset } = now();
    const ticks = wallSeconds - utcOffset - EPOCH;
    if (ticks < 0)
      throw new DiveStreamError('invalid-argument', "This device's clock cannot be set to before 2000 UTC");
    return send(wire, frameOf(COMMAND.setClock, littleEndian(ticks, 4)));
  }).pipe(paced(wire, 'Setting the clock'));

/** It gets no answer either. */
export const close = (wire: Wire): Observable<never> =>
  send(wire, frameOf(COMMAND.close)).pipe(paced(wire, 'Saying goodbye'));

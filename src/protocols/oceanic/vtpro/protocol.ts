import { concat, identity, ignoreElements, map, of, toArray } from 'rxjs';
import type { Observable } from 'rxjs';
import {
  bigEndian, bytes, confirmed, dispensable, endingWith, exchange, field, fixed, hexNumber, joinBytes, landmark, listen,
  lockstep, NO_BYTES, request, resyncAndRetry, send, sum8, type BytesLike, type Checksum, type Wire
} from '../../../driver/index.js';
import { PAGES, sizeOnWire, verifiedBlocks, type Blocks } from '../common/blocks.js';
import { accepted, chooseMode, openLine } from '../common/cable.js';
import { PAGE_SIZE } from '../common/memory-map.js';
import type { Design, VtProModel } from './models.js';

export const BAUD_RATE = 9600;
export const END = 0x51;
export const COMMAND = { calibrate: 0x18, read: 0x34, index: 0x52, control: 0x6a, version: 0x72, wake: 0x88 } as const;

/** The page with the numbers of the index's oldest and newest entry. */
export const INDEX_PAGE = 0x110;
export const INDEX_RANGE_AT = 2;
export const INDEX_RANGE = { first: field(INDEX_RANGE_AT), last: field(INDEX_RANGE_AT + 1) };

const nibbleSum: Checksum = { size: 1, of: (data) => sum8.of(data.map((value) => (value >> 4) + (value & 0x0f))) };
export const HALF_PAGES: Blocks = { size: PAGE_SIZE / 2, checksum: nibbleSum };

/** In milliseconds. It takes about 6 s. */
const CALIBRATION_TIMEOUT = 9000;

export function openCable(wire: Wire, { cable, powerUp }: Design): Observable<never> {
  const reset = openLine(wire, BAUD_RATE, powerUp);
  return concat(reset, chooseMode(wire, cable).pipe(resyncAndRetry(wire, { regain: reset }), ignoreElements()));
}

interface Query {
  code: number;
  argument?: BytesLike;
  blocks: Blocks;
  count?: number;
  hasEnd?: boolean;
}

const askForBlocks = (
  wire: Wire,
  name: string,
  { code, argument = [], blocks, count = 1, hasEnd }: Query,
): Observable<Uint8Array> =>
  request(wire, bytes(code, argument, 0)).pipe(
    accepted(wire),
    count === 0 ? map(() => NO_BYTES) : fixed(sizeOnWire(blocks, count) + (hasEnd ? 1 : 0)),
    hasEnd ? endingWith(END) : identity,
    verifiedBlocks(blocks),
    // Two commands give the same half of the version, which must not look like a doubled answer.
    lockstep(wire, code),
    exchange(wire, name),
  );

const read = (wire: Wire, name: string, query: Query): Observable<Uint8Array> =>
  askForBlocks(wire, name, query).pipe(confirmed(wire), resyncAndRetry(wire));

const wake = (wire: Wire): Observable<Uint8Array> =>
  askForBlocks(wire, 'Entering the download mode', { code: COMMAND.wake, blocks: HALF_PAGES }).pipe(
    landmark(wire),
    resyncAndRetry(wire),
  );

const readVersionHalf = (wire: Wire, half: number): Observable<Uint8Array> =>
  read(wire, `Reading part ${half + 1} of the version`, {
    code: COMMAND.version,
    argument: [0x03, half << 4],
    blocks: HALF_PAGES,
    hasEnd: true,
  });

/** Wakes the device first. One that has no version gives zeros. */
export const readVersion = (wire: Wire, { version }: VtProModel): Observable<Uint8Array> =>
  concat(
    wake(wire).pipe(ignoreElements()),
    version ? concat(readVersionHalf(wire, 0), readVersionHalf(wire, 1)) : of(new Uint8Array(PAGE_SIZE)),
  ).pipe(toArray(), map(joinBytes));

/** It makes all later reads much faster. */
export const calibrate = (wire: Wire): Observable<unknown> =>
  concat(send(wire, [COMMAND.calibrate, 0]), listen(wire, Math.max(CALIBRATION_TIMEOUT, wire.policy.timeout))).pipe(
    accepted(wire),
    fixed(2),
    endingWith(0),
    lockstep(wire, COMMAND.calibrate),
    exchange(wire, 'Calibrating the cable'),
    resyncAndRetry(wire),
    dispensable(wire),
  );

export const readPages = (wire: Wire, first: number, last: number): Observable<Uint8Array> =>
  read(wire, `Reading the memory at ${hexNumber(first * PAGE_SIZE)}`, {
    code: COMMAND.read,
    argument: bytes(bigEndian(first, 2), bigEndian(last, 2)),
    blocks: PAGES,
    count: last - first + 1,
  });

/** The 500 AI's logbook entries, oldest first. */
export const readIndex = (wire: Wire, first: number, last: number): Observable<Uint8Array> =>
  read(wire, 'Reading the logbook', {
    code: COMMAND.index,
    argument: [first, last],
    blocks: HALF_PAGES,
    count: last - first + 1,
  });

const control = (wire: Wire, name: string, argument: BytesLike): Observable<void> =>
  request(wire, bytes(COMMAND.control, argument, 0)).pipe(
    accepted(wire),
    fixed(1),
    endingWith(END),
    map(() => undefined),
    exchange(wire, name),
  );

export const sendKeepAlive = (wire: Wire): Observable<void> =>
  control(wire, 'Keeping the device awake', [0x08, 0x00]).pipe(resyncAndRetry(wire));

export const quit = (wire: Wire): Observable<void> => control(wire, 'Saying goodbye', [0x05, 0xa5]);

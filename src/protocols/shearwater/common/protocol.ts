import {
  catchError, defer, distinctUntilChanged, EMPTY, map, pipe, type MonoTypeOperatorFunction, type Observable
} from 'rxjs';
import {
  answering, bigEndian, bytes, DiveStreamError, exchange, followUp, hasCode, hexNumber, ifSupported, packets,
  prepareLine, preview, protocolError, request, resyncAndRetry, sameBytes, send, slip, slipFrame, startingWith,
  startsWith, step, type BytesLike, type Framer, type Script, type Wire
} from '../../../driver/index.js';

export const BAUD_RATE = 115_200;
export const HOST = 0x01;
export const DEVICE = 0xff;

/** The services are those of ISO 14229. An answer opens with its service plus `ANSWERED`, or with `REFUSED`. */
export const SERVICE = {
  readValue: 0x22,
  writeValue: 0x2e,
  beginUpload: 0x35,
  nextBlock: 0x36,
  endUpload: 0x37,
} as const;
export const ANSWERED = 0x40;
export const REFUSED = 0x7f;
export const COMPRESSED = 0x10;
export const VALUE = {
  serial: 0x8010,
  firmware: 0x8011,
  logFormat: 0x8021,
  model: 0x8060,
  shutDown: 0x9020,
  wallTime: 0x9030,
  utc: 0x9031,
  utcOffset: 0x9032,
  daylightSaving: 0x9033,
} as const;

/** Every byte of the longest packet could be escaped. */
const LONGEST_FRAME = 2 * 258;
/** After more empty blocks in a row than this, an upload has nothing left. */
const MOST_EMPTY_BLOCKS = 8;

export const packet = (to: number, from: number, message: BytesLike): Uint8Array =>
  slipFrame(bytes(to, from, message.length + 1, 0, message));

/** Over BLE each packet opens with the number of packets in its frame, and its own place among them. */
export const BLE_HEADER_SIZE = 2;

/** Every request fits one packet. */
function outgoing({ link }: Wire, message: BytesLike): Uint8Array {
  const frame = packet(DEVICE, HOST, message);
  return link.kind === 'ble' ? bytes(1, 0, frame) : frame;
}

function frames({ link }: Wire): Framer {
  if (link.kind !== 'ble') return slip(LONGEST_FRAME);
  return pipe(
    packets(),
    // A doubled packet could otherwise make up for a lost one, and pass the check of the length.
    distinctUntilChanged((last, next) => last[0]! > 1 && sameBytes(last, next)),
    map((part) => part.subarray(BLE_HEADER_SIZE)),
    slip(LONGEST_FRAME),
  );
}

const messageIn: MonoTypeOperatorFunction<Uint8Array> = map((frame) => {
  if (frame[0] === frame.length - 1 && frame[1] === 0) return frame.subarray(2);
  throw protocolError(`a packet of ${frame.length + 2} bytes has the wrong length or flags (${preview(frame)})`);
});

/** An answer names its request, so one that is late or doubled can be told from the one awaited. */
function answerTo(wire: Wire, service: number, opening: Uint8Array): MonoTypeOperatorFunction<Uint8Array> {
  const isRefusal = (message: Uint8Array): boolean => startsWith(message, [REFUSED, service]);
  return pipe(
    answering(wire, (message) => startsWith(message, opening) || isRefusal(message)),
    map((message) => {
      if (!isRefusal(message)) return message.subarray(opening.length);
      throw new DiveStreamError('unsupported', `the device refused, with the code ${preview(message.subarray(2))}`);
    }),
  );
}

interface Call {
  service: number;
  /** The part of the request that the answer repeats. */
  label?: BytesLike;
  argument?: BytesLike;
  ask?: typeof request;
}

function call(
  wire: Wire,
  name: string,
  { service, label = [], argument = [], ask = request }: Call,
): Observable<Uint8Array> {
  const opening = bytes(service + ANSWERED, label);
  return ask(wire, outgoing(wire, bytes(service, label, argument))).pipe(
    frames(wire),
    startingWith(HOST, DEVICE),
    messageIn,
    answerTo(wire, service, opening),
    exchange(wire, name),
  );
}

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' });

export const readValue = (wire: Wire, id: number): Observable<Uint8Array> =>
  call(wire, `Reading the value ${hexNumber(id)}`, { service: SERVICE.readValue, label: bigEndian(id, 2) });

export const writeValue = (wire: Wire, id: number, value: () => number): Observable<unknown> =>
  defer(() =>
    call(wire, `Writing the value ${hexNumber(id)}`, {
      service: SERVICE.writeValue,
      label: bigEndian(id, 2),
      argument: bigEndian(value(), 4),
    }),
  ).pipe(resyncAndRetry(wire, { regain: EMPTY }));

export const beginUpload = (wire: Wire, address: number, size: number, format = 0): Observable<Uint8Array> =>
  call(wire, `Opening the data at ${hexNumber(address)}`, {
    service: SERVICE.beginUpload,
    // 0x34 announces four bytes of address and three of size.
    argument: bytes(format, 0x34, bigEndian(address, 4), bigEndian(size, 3)),
  });

/** Blocks count from 1, and their number wraps at 256. */
export const readBlock = (wire: Wire, number: number): Observable<Uint8Array> =>
  call(wire, `Reading block ${number}`, { service: SERVICE.nextBlock, label: [number & 0xff], ask: followUp });

/** Asks for a block again by its number if it fails. */
export const retriedBlock = (wire: Wire, number: number): Observable<Uint8Array> =>
  readBlock(wire, number).pipe(resyncAndRetry(wire, { regain: EMPTY }));

/** Hands the blocks of an open upload to `take`, until that says that it has all. */
export function* readBlocks(wire: Wire, read: typeof readBlock, take: (block: Uint8Array) => boolean): Script {
  for (let number = 1, empty = 0; empty <= MOST_EMPTY_BLOCKS; number++) {
    const block = yield* step(read(wire, number));
    empty = block.length > 0 ? 0 : empty + 1;
    if (empty === 0 && take(block)) return;
  }
  throw protocolError(`${wire.step} failed: the device sends only empty blocks`);
}

/** A refusal means that no upload is open, which is as good. */
export const endUpload = (wire: Wire): Observable<unknown> =>
  call(wire, 'Closing the upload', { service: SERVICE.endUpload, ask: followUp }).pipe(ifSupported());

export const closeUpload = (wire: Wire): Observable<unknown> =>
  endUpload(wire).pipe(resyncAndRetry(wire, { regain: EMPTY }));

/** A device also refuses when it has lost step, so within an upload so many refusals are each worth a fresh start. */
export const refusalsRetried = (times = Infinity): MonoTypeOperatorFunction<Uint8Array> =>
  catchError((error: unknown) => {
    throw hasCode(error, 'unsupported') && times-- > 0 ? protocolError(error.message) : error;
  });

/** It gets no answer. Without it the device shows an error, however well the download went. */
export const shutDown = (wire: Wire): Observable<never> =>
  send(wire, outgoing(wire, bytes(SERVICE.writeValue, bigEndian(VALUE.shutDown, 2), 0))).pipe(
    exchange(wire, 'Saying goodbye'),
  );

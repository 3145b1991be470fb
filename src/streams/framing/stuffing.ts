import { defer, filter, map, pipe, type MonoTypeOperatorFunction } from 'rxjs';
import { bytes, preview } from '../bytes/bytes.js';
import { protocolError } from '../errors.js';
import { DEFAULT_MAX_FRAME, delimited, type Framer } from './framers.js';

/** A framing that reserves one byte to end a frame, and escapes that byte inside it. */
interface Stuffing {
  delimiter: number;
  escape: number;
  /** What follows the escape, for a reserved byte. */
  hide(reserved: number): number;
  reveal(hidden: number): number | undefined;
}

const SLIP: Stuffing = {
  delimiter: 0xc0,
  escape: 0xdb,
  hide: (reserved) => (reserved === 0xc0 ? 0xdc : 0xdd),
  reveal: (hidden) => (hidden === 0xdc ? 0xc0 : hidden === 0xdd ? 0xdb : undefined),
};

const HDLC: Stuffing = {
  delimiter: 0x7e,
  escape: 0x7d,
  hide: (reserved) => reserved ^ 0x20,
  reveal: (hidden) => (hidden === 0x7d ? undefined : hidden ^ 0x20),
};

function stuffed(stuffing: Stuffing, data: Uint8Array): Uint8Array {
  const { delimiter, escape } = stuffing;
  const isReserved = (value: number): boolean => value === delimiter || value === escape;
  let size = data.length;
  for (let index = 0; index < data.length; index++) if (isReserved(data[index]!)) size++;
  if (size === data.length) return data;
  const frame = new Uint8Array(size);
  for (let index = 0, at = 0; index < data.length; index++) {
    const value = data[index]!;
    if (isReserved(value)) frame[at++] = escape;
    frame[at++] = isReserved(value) ? stuffing.hide(value) : value;
  }
  return frame;
}

function unstuffed(stuffing: Stuffing, frame: Uint8Array): Uint8Array {
  if (!frame.includes(stuffing.escape)) return frame;
  const data = new Uint8Array(frame.length);
  let size = 0;
  for (let index = 0; index < frame.length; index++) {
    let value = frame[index];
    if (value === stuffing.escape) value = ++index < frame.length ? stuffing.reveal(frame[index]!) : undefined;
    if (value === undefined) {
      throw protocolError(`a frame holds the invalid escape ${preview(frame.subarray(index - 1, index + 1))}`);
    }
    data[size++] = value;
  }
  return data.subarray(0, size);
}

/** Of the stretches between delimiters, every second one is a frame. An empty one shows that the count has slipped. */
const insideFlags: MonoTypeOperatorFunction<Uint8Array> = (stretches) =>
  defer(() => {
    let isInside = false;
    return stretches.pipe(
      filter(({ length }) => {
        const isFrame = isInside && length > 0;
        isInside = !isFrame;
        return isFrame;
      }),
    );
  });

function unstuffing(stuffing: Stuffing, maxSize: number, hasOwnFlags = false): Framer {
  return pipe(
    delimited(stuffing.delimiter, maxSize),
    // Senders may put a delimiter on both sides of a frame.
    hasOwnFlags ? insideFlags : filter((frame) => frame.length > 0),
    map((frame) => unstuffed(stuffing, frame)),
  );
}

/** SLIP frames (RFC 1055). `maxSize` counts the bytes on the wire. */
export const slip = (maxSize = DEFAULT_MAX_FRAME): Framer => unstuffing(SLIP, maxSize);

export const slipFrame = (data: Uint8Array): Uint8Array => bytes(stuffed(SLIP, data), SLIP.delimiter);

/**
 * HDLC frames (RFC 1662). A frame check sequence stays on, for `verified`. Where each frame `hasOwnFlags`, at its start as
 * at its end, the bytes between frames are passed over.
 */
export const hdlc = (maxSize = DEFAULT_MAX_FRAME, { hasOwnFlags = false } = {}): Framer =>
  unstuffing(HDLC, maxSize, hasOwnFlags);

export const hdlcFrame = (data: Uint8Array): Uint8Array => bytes(HDLC.delimiter, stuffed(HDLC, data), HDLC.delimiter);

import { retry, Subject } from 'rxjs';
import {
  bigEndian, bytes, crc32le, DEFAULT_SERIAL, fromAscii, joinBytes, littleEndian, slices, startsWith, u32le, u8,
  type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { LONG_HEADER, SHORT_HEADER } from './header.js';
import { encode, FROM, messages, type Message } from './messages.js';
import { BAUD_RATE, NO_HANDLE, SIZE, TYPE } from './protocol.js';

export interface FreedomOptions extends EmulatorOptions {
  /** The places in `dives` of those that have been deleted. */
  deleted?: readonly number[];
  /** The places of those that are listed, but answered with a result code. */
  refused?: readonly number[];
}

type Reply = Omit<Message, 'sequence'>;

const PACKET_SIZE = 244;
const REFUSAL: Reply = { type: TYPE.result, body: bytes(1) };

const padded = (data: Uint8Array, size: number): Uint8Array => bytes(data, new Uint8Array(size)).subarray(0, size);

/** How a real device makes its fingerprints is not known. */
const fingerprintOf = (dive: Uint8Array): Uint8Array => padded(bytes(crc32le.of(dive), dive), SIZE.fingerprint);

export function emulateFreedom({ number, product }: Model, options: FreedomOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = 0x011203, dives = [], deleted = [], refused = [] } = options;
  const serialText = fromAscii(`7273-${String(serial).padStart(8, '0')}`);
  const isShort = dives.length > 0 && startsWith(dives[0]!, SHORT_HEADER.signature);
  const headerSize = (isShort ? SHORT_HEADER : LONG_HEADER).size;
  const stored = dives
    .map((dive, place) => ({ dive, place, handle: dives.length - place }))
    .filter(({ place }) => !deleted.includes(place));

  const list = (after: number, count: number): Reply => {
    const entries = stored
      .filter(({ handle }) => after === NO_HANDLE || handle < after)
      .slice(0, count)
      .map(({ dive, handle }) => bytes(littleEndian(handle, 4), fingerprintOf(dive), padded(dive, headerSize)));
    return { type: isShort ? TYPE.shortList : TYPE.longList, body: joinBytes(entries) };
  };
  const part = (handle: number, offset: number, size: number): Reply => {
    const found = stored.find((entry) => entry.handle === handle && !refused.includes(entry.place));
    return found ? { type: TYPE.dive, body: found.dive.subarray(offset, offset + size) } : REFUSAL;
  };
  const replyTo = ({ type, body }: Message): Reply => {
    switch (type) {
      case TYPE.connect:
        return { type: TYPE.connected, body: padded(bytes(0, 0, 1, 0, serialText), SIZE.connected) };
      case TYPE.askVersion: {
        const version = bytes(number, 4, 0, bigEndian(firmware, 3), littleEndian(0, 4), serialText);
        return { type: TYPE.version, body: padded(version, SIZE.version) };
      }
      case TYPE.askList:
        return body.length === 6 ? list(u32le(body, 0), u8(body, 5)) : REFUSAL;
      case TYPE.askDive:
        return body.length === 12 ? part(u32le(body, 0), u32le(body, 4), u32le(body, 8)) : REFUSAL;
      default:
        return REFUSAL;
    }
  };

  return {
    kind: 'ble',
    baudRate: BAUD_RATE,
    advertisedName: `${product} ${serial}`,
    connect(onAnswer) {
      const written = new Subject<Uint8Array>();
      // A spoilt request gets no answer, and the next one is heard afresh.
      written.pipe(messages(FROM.host, { maxSize: PACKET_SIZE }), retry()).subscribe((request) => {
        const answer = encode({ sequence: request.sequence, ...replyTo(request) }, FROM.device);
        for (const packet of slices(answer, PACKET_SIZE)) onAnswer(packet);
      });
      // The next frame's opening flag ends an unfinished one, so there is nothing to forget.
      return { receive: (data) => written.next(data), giveUp: () => undefined };
    },
  };
}

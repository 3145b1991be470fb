import { bytes, type BytesLike } from '../../../driver/index.js';

const START = 0xcd;
const HEADER_SIZE = 5;
const CHECKSUM_AT = 3;

export const FLAG = { none: 0x00, request: 0x40, data: 0x80, last: 0xc0 } as const;

export const COMMAND = {
  readFlash: 0x0d,
  wake: 0x22,
  calibration: 0x27,
  flashMap: 0x2f,
  password: 0x97,
  offerCode: 0xfa,
  offerPin: 0xfb,
} as const;

/** The first byte of an answer's last packet. */
export const STATUS = { ready: 1, done: 2, denied: 13 } as const;

export interface Packet {
  flag: number;
  command: number;
  payload: Uint8Array;
}

export const isLast = ({ flag }: Packet): boolean => (flag & FLAG.last) === FLAG.last;

/** Pelagic's own, and no CRC. */
function stirred(state: number, value: number): number {
  const input = state ^ value;
  const folded = input ^ (input >> 4) ^ (input >> 7);
  return ((folded << 4) ^ (folded << 1)) & 0xff;
}

export function encode(flag: number, command: number, payload: BytesLike): Uint8Array {
  const packet = bytes(START, flag, command, 0, payload.length, payload);
  packet[CHECKSUM_AT] = packet.reduce(stirred, 0);
  return packet;
}

/** Gives nothing for a damaged packet. Bytes past the announced length are padding. */
export function decode(packet: Uint8Array): Packet | undefined {
  const [start, flag = 0, command = 0, checksum, length = Infinity] = packet;
  if (start !== START || packet.length < HEADER_SIZE + length) return undefined;
  const payload = packet.subarray(HEADER_SIZE, HEADER_SIZE + length);
  return encode(flag, command, payload)[CHECKSUM_AT] === checksum ? { flag, command, payload } : undefined;
}

import {
  bytes, fromAscii, fromHex, preview, protocolError, sum8, toAscii, toHex, type BytesLike
} from '../../../driver/index.js';

/** The letter that opens a line. */
export const FROM = { host: '#', device: '$' } as const;
export const END_OF_LINE = 0x0a;

const HEADER_SIZE = 3;
/** What fits a packet of 20 bytes. */
export const PAYLOAD_SIZE = 6;

/** With a payload of 255 digits. */
export const LONGEST_LINE = 1 + 2 * HEADER_SIZE + 255;

/** A line's bytes are the command, what brings their sum to 0, the payload's length in digits, and the payload. */
export function lineOf(sender: string, command: number, payload: BytesLike): Uint8Array {
  const [sum = 0] = sum8.of(bytes(command, 2 * payload.length, payload));
  return bytes(fromAscii(sender + toHex(bytes(command, -sum & 0xff, 2 * payload.length, payload))), END_OF_LINE);
}

/** Checks a line that has lost its end, and gives its bytes. */
export function messageIn(sender: string, line: Uint8Array): Uint8Array {
  const text = toAscii(line);
  if (text.length < line.length || !text.startsWith(sender) || !/^.(?:[0-9a-f]{2}){3,}$/i.test(text))
    throw protocolError(`expected "${sender}" and hexadecimal digits but got ${preview(line)}`);
  const message = fromHex(text.slice(1));
  if (message[2] !== 2 * payloadOf(message).length) throw protocolError(`the line ${text} has the wrong length`);
  if (sum8.of(message)[0] !== 0) throw protocolError(`the line ${text} has the wrong checksum`);
  return message;
}

export const commandOf = (message: Uint8Array): number => message[0]!;
export const payloadOf = (message: Uint8Array): Uint8Array => message.subarray(HEADER_SIZE);

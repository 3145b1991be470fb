import {
  bigEndian, DEFAULT_SERIAL, DiveStreamError, littleEndian, NEXT_PACKET, scripted, slices, type BytesLike,
  type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { HEADER_SIZE } from './header.js';
import { commandOf, FROM, lineOf, messageIn, PAYLOAD_SIZE, payloadOf } from './lines.js';
import { COMMAND, HEADER, PROFILE, type Bulk } from './protocol.js';

const BAUD_RATE = 115_200;
const DEFAULT_FIRMWARE = 0x15;
/** As many as one byte can number, and as much as two can announce. */
const MOST_DIVES = 0xff;
const LONGEST_PROFILE = 0xffff;

export function emulateCosmiq(_: Model, options: EmulatorOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = DEFAULT_FIRMWARE } = options;
  const dives = options.dives?.slice(0, MOST_DIVES) ?? [];
  if (dives.some(({ length }) => length > HEADER_SIZE + LONGEST_PROFILE))
    throw new DiveStreamError('invalid-argument', `This device holds no profile of more than ${LONGEST_PROFILE} bytes`);

  const values: Record<number, BytesLike> = {
    [COMMAND.firmware]: [firmware],
    [COMMAND.address]: [...littleEndian(serial, 4), 0x5e, 0xc4],
    [COMMAND.count]: [dives.length],
    [COMMAND.setClock]: [0],
  };

  const emulator = scripted(BAUD_RATE, (answer) => {
    const sendBulk = ({ command, data, lengthSize }: Bulk, contents: Uint8Array): void => {
      answer(lineOf(FROM.device, command, bigEndian(contents.length, lengthSize)));
      for (const part of slices(contents, PAYLOAD_SIZE)) answer(lineOf(FROM.device, data, part));
    };
    return function* () {
      const message = messageIn(FROM.host, (yield NEXT_PACKET).subarray(0, -1));
      const command = commandOf(message);
      const dive = dives[(payloadOf(message)[0] ?? 0) - 1];
      if (command in values) answer(lineOf(FROM.device, command, values[command]!));
      else if (dive && command === HEADER.command) sendBulk(HEADER, dive.subarray(0, HEADER_SIZE));
      else if (dive && command === PROFILE.command) sendBulk(PROFILE, dive.subarray(HEADER_SIZE));
    };
  });
  return { ...emulator, kind: 'ble', advertisedName: 'COSMIQ' };
}

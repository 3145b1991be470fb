import {
  bytes, DEFAULT_SERIAL, endsInChecksum, formatError, joinBytes, littleEndian, NEXT_PACKET, nextByte, sameBytes,
  scripted, slices, toBcd, u32le, xor8, type Answer, type Command, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { TICKS_PER_SECOND } from '../common/clock.js';
import { framingName, padded, REPORT_SIZE, SERIAL, serialFrame, type FramingName } from './framing.js';
import { isDive, partsOf, stampOf } from './log.js';
import { modelNumbered } from './models.js';
import { ACCEPTED, BAUD_RATE, COMMAND, SIZE_OF_SIZE, TRAILER } from './protocol.js';

/** `deviceTime` is in half seconds since 2000. The default is a day after the latest dive. */
export interface SmartOptions extends EmulatorOptions {
  /** How many bytes its log holds. */
  logCapacity?: number;
  /** How many bytes of an answer go in one piece. */
  pieceSize?: number;
  /** Over BLE, its stream has a running count where the length of a packet used to be. */
  countsInsteadOfLength?: boolean;
}

/** The device's side of a framing. */
interface Side {
  /** Gives the next command, or nothing for one that is malformed. */
  receive(answer: Answer): Command<Uint8Array | undefined>;
  pieceSize: number;
  wrap(piece: Uint8Array, code: number): Uint8Array;
}

const HARDWARE = 0x02;
const DAY = 24 * 3600 * TICKS_PER_SECOND;
const ARGUMENT_SIZES: Record<number, number> = {
  [COMMAND.agree]: TRAILER.length,
  [COMMAND.size]: 4 + TRAILER.length,
  [COMMAND.dives]: 4 + TRAILER.length,
};

const SIDES: Record<FramingName, Side> = {
  irda: {
    *receive() {
      const code = yield* nextByte();
      const size = ARGUMENT_SIZES[code];
      return bytes(code, size ? yield size : []);
    },
    pieceSize: 64,
    wrap: (piece) => piece,
  },
  serial: {
    *receive(answer) {
      const preamble = yield SERIAL.preamble.length;
      const length = yield SERIAL.lengthSize;
      const frame = bytes(length, yield length[0]! + 1);
      if (!sameBytes(preamble, SERIAL.preamble) || !endsInChecksum(xor8, frame)) return undefined;
      answer(preamble, frame, SERIAL.ack);
      return frame.subarray(SERIAL.lengthSize, -1);
    },
    pieceSize: 64,
    wrap: (piece, code) => serialFrame(bytes(code, piece)),
  },
  usbhid: {
    *receive() {
      const report = yield NEXT_PACKET;
      return report.length === 1 + REPORT_SIZE.toDevice ? report.subarray(2, 2 + report[1]!) : undefined;
    },
    pieceSize: REPORT_SIZE.toHost - 1,
    wrap: (piece) => padded(bytes(piece.length, piece), REPORT_SIZE.toHost),
  },
  ble: {
    *receive() {
      return (yield NEXT_PACKET).subarray(1);
    },
    pieceSize: 19,
    wrap: (piece) => bytes(piece.length, piece),
  },
};

/** A dump has no fixed size, so only its markers show that it is one. */
function partsOfDump(memory: Uint8Array): Uint8Array[] {
  const parts = partsOf(memory);
  if (parts.length === 0 || parts.some(isDive)) return parts;
  throw formatError(`This is no dump of a Uwatec or Scubapro: its ${memory.length} bytes hold no dive`);
}

/** The newest dives that fit, oldest first. */
function logOf({ dives = [], memory, logCapacity = 2 ** 20 }: SmartOptions): Uint8Array[] {
  let used = 0;
  return memory ? partsOfDump(memory) : dives.filter(({ length }) => (used += length) <= logCapacity).reverse();
}

export function emulateSmart(model: Model, options: SmartOptions = {}): Emulator {
  const { transport = model.transports[0]!, serial = DEFAULT_SERIAL, firmware = 12 } = options;
  const side = SIDES[framingName(model, transport)];
  const log = logOf(options);
  const {
    pieceSize = side.pieceSize,
    deviceTime = Math.max(0, ...log.filter(isDive).map((dive) => stampOf(dive))) + DAY,
  } = options;
  const divesSince = (stamp: number): Uint8Array =>
    joinBytes(log.filter((part) => stamp === 0 || (isDive(part) && stampOf(part) > stamp)));

  const fixedAnswers: Record<number, number[]> = {
    [COMMAND.hello]: [ACCEPTED],
    [COMMAND.agree]: [ACCEPTED],
    [COMMAND.model]: [model.number],
    [COMMAND.hardware]: [HARDWARE],
    [COMMAND.firmware]: [toBcd(firmware)],
    [COMMAND.serial]: littleEndian(serial, 4),
    [COMMAND.clock]: littleEndian(deviceTime, 4),
  };

  const device = scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const command = yield* side.receive(answer);
        const code = command?.[0];
        if (code === undefined || command?.length !== 1 + (ARGUMENT_SIZES[code] ?? 0)) return;
        const reply = (data: number[]): void => answer(side.wrap(bytes(data), code));
        if (code in fixedAnswers) return reply(fixedAnswers[code]!);
        if (code !== COMMAND.size && code !== COMMAND.dives) return;

        const stream = divesSince(u32le(command, 1));
        if (code === COMMAND.size) return reply(littleEndian(stream.length, SIZE_OF_SIZE));
        reply(littleEndian(SIZE_OF_SIZE + stream.length, SIZE_OF_SIZE));
        [...slices(stream, pieceSize)].forEach((piece, index) =>
          answer(options.countsInsteadOfLength ? bytes((index * pieceSize) & 0xff, piece) : side.wrap(piece, code)),
        );
      },
  );
  return { ...device, kind: transport, advertisedName: modelNumbered(model.number)?.names[0] };
}

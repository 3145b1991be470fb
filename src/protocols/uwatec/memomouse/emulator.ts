import {
  bigEndian, bytes, endsInChecksum, formatError, fromAscii, joinBytes, littleEndian, nextByte, scripted, slices, u32le,
  withChecksum, xor8, type Answer, type Command, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { dayAfter, stampOf } from '../common/aladin-record.js';
import { mirrored } from '../common/mirrored.js';
import { PREAMBLE_SIZE } from './log.js';
import { ACK, BAUD_RATE, NAK, packet, PACKET_SIZE, SEND_DIVES, withLength } from './protocol.js';

export interface MemomouseOptions extends EmulatorOptions {
  /** How many bytes of dives it holds. */
  logCapacity?: number;
  /** How many commands it answers with a NAK before it takes one. */
  rejectedCommands?: number;
}

const GREETING = fromAscii('IFV1.00');
const COMMAND = { size: 9, codeAt: 3, stampAt: 4 };
/** All that the length of a message can count. */
const MAX_LOG_SIZE = 0xffff;

function logSince(stamp: number, options: MemomouseOptions): Uint8Array {
  const {
    dives = [],
    serial,
    deviceTime = dayAfter(dives),
    logCapacity = (MAX_LOG_SIZE - PREAMBLE_SIZE) / 2,
  } = options;
  let used = 0;
  const newestFirst = dives
    .filter((dive) => (used += dive.length) <= logCapacity && stampOf(dive) > stamp)
    .map((dive) => (serial === undefined ? dive : bytes(bigEndian(serial, 3), dive.subarray(3))));
  return joinBytes([[SEND_DIVES], littleEndian(deviceTime, 4), ...[...newestFirst].reverse(), ...newestFirst]);
}

const packetsOf = (data: Uint8Array): Uint8Array[] =>
  [...slices(withChecksum(xor8, withLength(data)), PACKET_SIZE)].map(packet);

/** Goes through packets whose first is out, or is to be asked for: a NAK gets the same, and an ACK the next. */
function* transmit(answer: Answer, packets: Uint8Array[]): Command {
  for (const [index, current] of packets.entries()) {
    for (let reply; (reply = yield* nextByte()) !== ACK;) if (reply === NAK) answer(current);
    if (index + 1 < packets.length) answer(packets[index + 1]!);
  }
}

/** Its user starts the transfer once the command is in and the line has been idle. */
export function emulateMemomouse(_model: Model, options: MemomouseOptions = {}): Emulator {
  const { memory } = options;
  if (memory && (memory.length < PREAMBLE_SIZE || memory.length > MAX_LOG_SIZE)) {
    throw formatError(`A dump of a Memomouse has ${PREAMBLE_SIZE} to ${MAX_LOG_SIZE} bytes, not ${memory.length}`);
  }
  return {
    baudRate: BAUD_RATE,
    connect(onAnswer) {
      let { rejectedCommands = 0 } = options;
      let awaitingUser: Uint8Array | undefined;
      function* converse(answer: Answer): Command {
        yield* transmit(answer, packetsOf(GREETING));
        let command = mirrored(yield COMMAND.size);
        while (!endsInChecksum(xor8, command) || command[COMMAND.codeAt] !== SEND_DIVES || rejectedCommands-- > 0) {
          answer(NAK);
          command = mirrored(yield COMMAND.size);
        }
        answer(ACK);
        const packets = packetsOf(memory ?? logSince(u32le(command, COMMAND.stampAt), options));
        [awaitingUser] = packets;
        yield* transmit(answer, packets);
      }
      const port = scripted(BAUD_RATE, (answer) => () => converse(answer)).connect(onAnswer);
      return {
        receive: (data) => (awaitingUser ? undefined : port.receive(data)),
        idle() {
          if (awaitingUser) onAnswer(awaitingUser);
          awaitingUser = undefined;
        },
        signal(signal, on) {
          if (signal !== 'dtr' || on) return;
          awaitingUser = undefined;
          port.giveUp();
        },
        // It waits for the host for as long as DTR is up.
        giveUp: () => undefined,
      };
    },
  };
}

import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, endsInChecksum, nextByte, NO_BYTES, scripted, slices, u16be, u8,
  withChecksum, xor8, type BytesLike, type Command, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { fillRing } from '../common/emulated-ring.js';
import { contentsOf } from '../common/marked-ring.js';
import { digitPairs } from '../common/serials.js';
import { layoutIn, MEMORY_SIZE, SPYDER_INTERVALS, SPYDER_LAYOUT, VYPER_LAYOUT } from './layouts.js';
import { SPYDER } from './models.js';
import { BAUD_RATE, COMMAND, FILLER, PACKET_SIZE } from './protocol.js';

export interface VyperOptions extends EmulatorOptions {
  /** The cable gives back what the host sends, as most clones do. */
  hasEcho?: boolean;
}

function memoryWith({ number }: Model, options: EmulatorOptions): Uint8Array {
  const { serial = DEFAULT_SERIAL, firmware = 0x21 } = options;
  const layout = number === SPYDER ? SPYDER_LAYOUT : VYPER_LAYOUT;
  const memory = new Uint8Array(MEMORY_SIZE);
  if (number === SPYDER) memory[VYPER_LAYOUT.identityAt] = SPYDER_INTERVALS[0]!;
  memory.set([number, firmware, ...digitPairs(serial)], layout.identityAt);
  memory.set(bigEndian(fillRing(memory, layout, options), 2), layout.headAt);
  return memory;
}

const sealed = (...parts: (number | BytesLike)[]): Uint8Array => withChecksum(xor8, bytes(...parts));

const packetsOf = (code: number, data: Uint8Array): Uint8Array[] =>
  Array.from(slices(data.slice().reverse(), PACKET_SIZE), (piece) => sealed(code, piece.length, piece));

/** Gives the command without its checksum, or no bytes for one that is garbled. */
function* nextCommand(): Command<Uint8Array> {
  const code = yield* nextByte();
  const head = bytes(code, yield code === COMMAND.read || code === COMMAND.write ? 3 : 1);
  const command = bytes(head, yield (code === COMMAND.write ? u8(head, 3) : 0) + xor8.size);
  return endsInChecksum(xor8, command) ? command.subarray(0, -xor8.size) : NO_BYTES;
}

/** An answer waits until RTS is cleared. Where no signal is seen, the link's own latency must outlast the host's purge. */
function halfDuplex(device: Emulator, hasEcho: boolean): Emulator {
  return {
    ...device,
    turnaround: 600,
    connect(onAnswer) {
      let isHostSending = false;
      const waiting: Uint8Array[] = [];
      const port = device.connect((answer) => (isHostSending ? waiting.push(answer) : onAnswer(answer)));
      return {
        ...port,
        receive(data, now) {
          if (hasEcho) onAnswer(data);
          port.receive(data, now);
        },
        signal(signal, on) {
          if (signal === 'rts') isHostSending = on;
          if (!isHostSending) for (const answer of waiting.splice(0)) onAnswer(answer);
        },
      };
    },
  };
}

export function emulateVyper(model: Model, options: VyperOptions = {}): Emulator {
  const memory = options.memory
    ? Uint8Array.from(checkedDump(options.memory, model.name, MEMORY_SIZE))
    : memoryWith(model, options);
  const layout = layoutIn(memory);
  const { dives, remains = NO_BYTES } = contentsOf(memory, layout, u16be(memory, layout.headAt));

  const device = scripted(BAUD_RATE, (answer) => {
    let place = 0;
    let previous: number | undefined;
    return function* () {
      const command = yield* nextCommand();
      const [code, , , size = 0] = command;
      const isUnlocked = previous === COMMAND.unlock;
      previous = code;
      if (code === COMMAND.unlock) return answer(sealed(code, FILLER));
      if (code === COMMAND.firstDive || code === COMMAND.nextDive) {
        const dive = dives[(place = code === COMMAND.firstDive ? 0 : place + 1)];
        return dive ? answer(...packetsOf(code, dive)) : answer(...packetsOf(code, remains), sealed(code, 0));
      }
      if (size === 0 || size > PACKET_SIZE) return;
      const address = u16be(command, 1);
      if (address + size > MEMORY_SIZE) return;
      if (code === COMMAND.read) return answer(sealed(command, memory.subarray(address, address + size)));
      if (!isUnlocked) return;
      memory.set(command.subarray(4), address);
      answer(sealed(command.subarray(0, 4)));
    };
  });
  return halfDuplex(device, options.hasEcho ?? false);
}

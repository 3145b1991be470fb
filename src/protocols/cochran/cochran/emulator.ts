import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, erasedMemory, formatError, fromAscii, littleEndian, nextByte, NO_BYTES,
  ringAddress, scripted, u16le, u24le, u32le, writeToRing, type Command, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { pointerIn } from './logbook.js';
import { ID, modelNamedIn, modelNumbered, type CochranModel } from './models.js';
import { BAUD_RATE, COMMAND, CONFIG_PAGE_SIZE, HEARTBEAT, ID_ADDRESS } from './protocol.js';

interface Contents {
  /** As in a dump: from the logbook on. */
  memory: Uint8Array;
  pages: readonly Uint8Array[];
}

const idOf = ({ codes }: CochranModel): Uint8Array =>
  fromAscii((ID.opening.padEnd(ID.codeAt) + codes[0]).padEnd(ID.size));

/** A record is delivered with its pointers, so each profile is put where its header says. */
function contentsOf(model: CochranModel, { dives = [], serial = DEFAULT_SERIAL }: EmulatorOptions): Contents {
  const { entry, logbook, profiles, config } = model;
  const image = erasedMemory(profiles.end);
  let head = profiles.begin;
  [...dives].reverse().forEach((dive, index) => {
    image.set(dive.subarray(0, entry.size), logbook.address + (index % logbook.slots) * entry.size);
    head = writeToRing(
      image,
      profiles,
      ringAddress(profiles, pointerIn(model, dive, entry.beginAt)),
      dive.subarray(entry.size),
    );
  });
  const word = (value: number): number[] => (config.hasBigEndianWords ? bigEndian : littleEndian)(value, 2);
  const long = (value: number): Uint8Array => bytes(word(value), word(value >>> 16));
  const page = new Uint8Array(CONFIG_PAGE_SIZE);
  page.set(word(dives.length), config.diveCountAt);
  page.set(long(head - logbook.address), config.headAt);
  page.set(long(serial), config.serialAt);
  return { memory: image.subarray(logbook.address), pages: [page] };
}

function dumpedContents(
  { product, logbook, profiles }: CochranModel,
  memory: Uint8Array,
  pages: Uint8Array[],
): Contents {
  const size = profiles.end - logbook.address;
  checkedDump(memory, `Cochran ${product}`, size);
  if (pages[0]?.length === CONFIG_PAGE_SIZE) return { memory, pages };
  throw formatError(
    "The dives in a Cochran's dump cannot be found without its configuration",
    'Give the data of the "vendor" events that came with the dump: the identification, then the configuration pages.',
  );
}

export function emulateCochran({ number }: Model, options: EmulatorOptions = {}): Emulator {
  const [id = idOf(modelNumbered(number)!), ...givenPages] = options.vendorData ?? [];
  const model = modelNamedIn(id) ?? modelNumbered(number)!;
  const { memory, pages } = options.memory
    ? dumpedContents(model, options.memory, givenPages)
    : contentsOf(model, options);
  const { fastRead, logbook } = model;

  const read = (address: number, size: number): Uint8Array => {
    if (address < logbook.address) return new Uint8Array(size);
    const data = erasedMemory(Math.min(size, model.profiles.end));
    data.set(memory.subarray(address - logbook.address).subarray(0, size));
    return data;
  };
  const slowRead = (address: number, size: number): Uint8Array => {
    if (address === (model.format === 'emc' ? ID_ADDRESS.emc : ID_ADDRESS.commander)) return id;
    return fastRead ? new Uint8Array(size) : read(address, size);
  };

  return {
    baudRate: BAUD_RATE,
    connect(onAnswer) {
      let baudRate = BAUD_RATE;
      /** It is held back until the host has had time to change its rate. */
      let fastAnswer = NO_BYTES;
      let hearsBreaks = false;
      let isWoken = false;

      function* serve(): Command {
        const code = yield* nextByte();
        isWoken = false;
        if (code === COMMAND.config) {
          onAnswer(pages[model.config.pages > 1 ? yield* nextByte() : 0] ?? new Uint8Array(CONFIG_PAGE_SIZE));
        } else if (code === COMMAND.read) {
          const argument = yield 5;
          onAnswer(slowRead(u24le(argument, 0), u16le(argument, 3) || 0x10000));
        } else if (code === COMMAND.fastRead && fastRead) {
          const argument = yield 2 * fastRead.addressSize + 1;
          const numberAt = fastRead.addressSize === 3 ? u24le : u32le;
          fastAnswer = read(numberAt(argument, 0), numberAt(argument, fastRead.addressSize));
        }
      }

      return {
        ...scripted(BAUD_RATE, () => serve).connect(onAnswer),
        get baudRate() {
          return baudRate;
        },
        signal(signal) {
          if (signal !== 'break') return;
          hearsBreaks = isWoken = true;
          fastAnswer = NO_BYTES;
        },
        idle() {
          if (fastRead && fastAnswer.length > 0) {
            baudRate = fastRead.baudRate;
            onAnswer(fastAnswer);
          } else if (isWoken || !hearsBreaks) onAnswer(bytes(HEARTBEAT));
          [baudRate, fastAnswer, isWoken] = [BAUD_RATE, NO_BYTES, false];
        },
      };
    },
  };
}

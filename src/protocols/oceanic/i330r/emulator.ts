import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, DUMMY_ACCESS_CODE, DUMMY_PIN, erasedMemory, isFilled, joinBytes,
  littleEndian, NEXT_PACKET, NO_BYTES, ringDistance, ringSize, ringStart, sameBytes, scripted, slices, startsWith,
  toBcd, u32le, withChecksum, writeToRing, type Emulator, type EmulatorOptions, type Model, type Ring
} from '../../../driver/index.js';
import { entriesOf, writeProfiles } from '../common/emulated-memory.js';
import { profileOf, type MemoryMap } from '../common/memory-map.js';
import { nameOf } from '../common/names.js';
import { AREA_AT } from './flash-map.js';
import { designOf, type Design } from './models.js';
import { COMMAND, decode, encode, FLAG, STATUS, type Packet } from './packet.js';
import { TABLE_CRC, TABLE_SIZE } from './protocol.js';
import { pinDigits } from './secrets.js';

export interface I330rOptions extends EmulatorOptions {
  /** The PIN that it shows. */
  pin?: string;
  /** The 16 bytes that it gives for the PIN, and accepts from then on. */
  accessCode?: Uint8Array;
  /** The places in `dives` of those whose logbook entry has been erased. */
  deleted?: readonly number[];
}

const BAUD_RATE = 115_200;
const PAYLOAD_SIZE = 224;

type Reply = [status: number, data?: Uint8Array];

function table(contents: Record<number, number[]>): Uint8Array {
  const data = new Uint8Array(TABLE_SIZE - TABLE_CRC.size);
  for (const [offset, values] of Object.entries(contents)) data.set(values, Number(offset));
  return withChecksum(TABLE_CRC, data);
}

const areaOf = ({ begin, end }: Ring, first: number, last: number): number[] =>
  [begin, end - 1, first, last].flatMap((address) => littleEndian(address, 4));

interface Flash {
  image: Uint8Array;
  flashMap: Uint8Array;
}

/** `head` is just past the last entry in use. */
const flashMapOf = ({ memory, listsNewestFirst }: Design, first: number, head: number): Uint8Array =>
  table({
    [AREA_AT.logbook]: areaOf(memory.logbook, first, listsNewestFirst ? head - 1 : head),
    [AREA_AT.profiles]: areaOf(memory.profiles, 0, 0),
  });

/** `ringOffset` moves only a logbook that is a ring. */
function flashWithDives(design: Design, options: I330rOptions): Flash {
  const { memory: layout, listsNewestFirst } = design;
  const { logbook, entrySize } = layout;
  const image = erasedMemory(layout.size);
  const dives = options.dives?.slice(0, ringSize(logbook) / entrySize) ?? [];
  writeProfiles(image, layout, dives);

  // An empty logbook still counts one entry, which is blank.
  const entries = dives.length > 0 ? entriesOf(layout, { ...options, dives }) : [erasedMemory(entrySize)];
  const first = listsNewestFirst ? logbook.begin : ringStart(logbook, options, entrySize);
  const list = joinBytes(listsNewestFirst ? entries : entries.reverse());
  const head = writeToRing(image, logbook, first, list);
  return { image, flashMap: flashMapOf(design, first, listsNewestFirst ? first + list.length : head) };
}

/** Each profile follows the one before, so the newest is that with the widest gap to the next entry's. */
function headOfRing(image: Uint8Array, layout: MemoryMap): number {
  const { logbook, profiles, entrySize } = layout;
  const used = [...slices(image.subarray(logbook.begin, logbook.end), entrySize)].flatMap((entry, place) =>
    isFilled(entry, 0xff) || isFilled(entry, 0) ? [] : [{ place, ...profileOf(layout, entry) }],
  );
  const gaps = used.map(({ end }, index) => ringDistance(profiles, end, used[(index + 1) % used.length]!.begin));
  const newest = used[gaps.indexOf(Math.max(...gaps))]?.place ?? 0;
  return logbook.begin + (newest + 1) * entrySize;
}

/** Without the flash map that came with the dump, its whole logbook counts. */
function flashOfDump(model: Model, design: Design, image: Uint8Array, flashMap?: Uint8Array): Flash {
  const { memory: layout, listsNewestFirst } = design;
  checkedDump(image, model.name, layout.size);
  if (flashMap) return { image, flashMap: withChecksum(TABLE_CRC, flashMap) };
  if (listsNewestFirst) return { image, flashMap: flashMapOf(design, layout.logbook.begin, layout.logbook.end) };
  const head = headOfRing(image, layout);
  return { image, flashMap: flashMapOf(design, head, head) };
}

export function emulateI330r(model: Model, options: I330rOptions = {}): Emulator {
  const { number } = model;
  const { memory, vendorData, pin = DUMMY_PIN, accessCode = DUMMY_ACCESS_CODE, serial = DEFAULT_SERIAL } = options;
  const design = designOf(number);
  const { image, flashMap } = memory
    ? flashOfDump(model, design, memory, vendorData?.[0])
    : flashWithDives(design, options);
  const id = bytes(new Uint8Array(12), bigEndian(number, 2), 0, 0);
  const calibration = table({ 12: [1, 100, 10_000].map((unit) => toBcd(Math.floor(serial / unit) % 100)) });

  const emulator = scripted(BAUD_RATE, (answer) => {
    let isAdmitted = false;
    let isUnlocked = false;

    const replyToSecret = ({ command, payload }: Packet): Reply => {
      if (command === COMMAND.offerPin)
        return sameBytes(payload, pinDigits(pin)) ? [STATUS.done, accessCode] : [STATUS.denied];
      isAdmitted = sameBytes(payload, accessCode);
      return [isAdmitted || isFilled(payload, 0) ? STATUS.done : STATUS.denied];
    };
    const replyTo = (packet: Packet): Reply => {
      const { flag, command, payload } = packet;
      if (command === COMMAND.offerCode || command === COMMAND.offerPin)
        return flag === FLAG.data ? replyToSecret(packet) : [STATUS.ready];
      if (!isAdmitted) return [STATUS.denied];
      if (command === COMMAND.wake) return [STATUS.done, id];
      if (command === COMMAND.password) isUnlocked = startsWith(payload, design.password);
      if (!isUnlocked) return [STATUS.denied];
      if (command === COMMAND.password) return [STATUS.ready];
      if (command === COMMAND.calibration) return [STATUS.done, calibration];
      if (command === COMMAND.flashMap) return [STATUS.done, flashMap];
      if (command !== COMMAND.readFlash) return [STATUS.denied];
      return [STATUS.done, image.subarray(u32le(payload, 0), u32le(payload, 0) + u32le(payload, 4))];
    };

    return function* () {
      const packet = decode(yield NEXT_PACKET);
      if (!packet) return;
      const [status, data = NO_BYTES] = replyTo(packet);
      for (const part of slices(data, PAYLOAD_SIZE)) answer(encode(FLAG.data, packet.command, part));
      answer(encode(FLAG.last, packet.command, [status, 0]));
    };
  });
  return { ...emulator, kind: 'ble', advertisedName: nameOf(number, serial) };
}

import { retry, Subject } from 'rxjs';
import {
  bigEndian, bytes, DEFAULT_SERIAL, fromAscii, littleEndian, NO_BYTES, readFields, slices, toAscii, toHex, u32le,
  type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { GREETING, MAGIC, magicOf } from './conversation.js';
import { DIVES_PATH, ENTRY_TYPE } from './directory.js';
import {
  BLE_PACKET_SIZE, bleFrame, frameContents, HEADER_SIZE, LABEL, message, report, REPORT, reportContents
} from './messages.js';
import { COMMAND, VERSION } from './protocol.js';

export interface EonSteelOptions extends EmulatorOptions {
  /** The places in `dives` of those that the diver has deleted. */
  deleted?: readonly number[];
  /** Further names among the dives. One that ends in a slash is a directory, and any other an empty file. */
  otherNames?: readonly string[];
  /** How many bytes more than it has each file is said to have. */
  overstatesSizes?: number;
  /** The size of its answer to the greeting. */
  versionSize?: number;
}

const MOST_DIVES = 400;
const NAMES_PER_PAGE = 24;
/** In bits a second: a report each millisecond, and a slow radio. */
const SPEED = { usbhid: 640_000, ble: 40_000 };

const words = (...values: number[]): Uint8Array => bytes(...values.map((value) => littleEndian(value, 4)));

/** In the order of the listing: oldest first, from wherever the ring of names begins. */
function filesOf({
  dives = [],
  deleted = [],
  otherNames = [],
  ringOffset = 0,
}: EonSteelOptions): Map<string, Uint8Array> {
  const kept = dives.filter((_, place) => !deleted.includes(place)).slice(0, MOST_DIVES);
  const files = kept.map((dive) => [`${toHex(bigEndian(u32le(dive, 0), 4))}.LOG`, dive.subarray(4)] as const).reverse();
  const turn = files.length - Math.floor(files.length * ringOffset);
  const others = otherNames.map((name) => [name, NO_BYTES] as const);
  return new Map([...files.slice(turn), ...others, ...files.slice(0, turn)]);
}

function directoryEntry(listed: string): Uint8Array {
  const name = listed.replace(/\/$/, '');
  return bytes(words(name === listed ? ENTRY_TYPE.file : ENTRY_TYPE.directory, name.length), fromAscii(name), 0);
}

type Commands = Record<number, (payload: Uint8Array) => Uint8Array>;

function commandsOn(files: Map<string, Uint8Array>, { overstatesSizes = 0 }: EonSteelOptions): Commands {
  let unlisted: string[] = [];
  let unread = NO_BYTES;
  const done = (): Uint8Array => words(0);
  return {
    [COMMAND.setTime]: done,
    [COMMAND.setDate]: done,
    [COMMAND.openDirectory](payload) {
      unlisted = toAscii(payload.subarray(4)) === DIVES_PATH ? [...files.keys()] : [];
      return done();
    },
    [COMMAND.readDirectory]() {
      const page = unlisted.splice(0, NAMES_PER_PAGE);
      return bytes(words(page.length, Number(unlisted.length === 0)), ...page.map(directoryEntry));
    },
    [COMMAND.closeDirectory]: done,
    [COMMAND.openFile](payload) {
      unread = files.get(toAscii(payload.subarray(4)).replace(`${DIVES_PATH}/`, '')) ?? NO_BYTES;
      return done();
    },
    [COMMAND.statFile]: () => words(0, unread.length + overstatesSizes),
    [COMMAND.readFile](payload) {
      const chunk = unread.subarray(0, u32le(payload, 4));
      unread = unread.subarray(chunk.length);
      return bytes(words(u32le(payload, 0), chunk.length), chunk);
    },
    [COMMAND.closeFile]: done,
  };
}

/** It is as strict as a device could be: each greeting voids the last magic, and a request out of turn is ignored. */
function powerUp(version: Uint8Array, commands: Commands): (request: Uint8Array) => Uint8Array | undefined {
  let session = 0x7e7c;
  let awaited: number | undefined;
  return (request) => {
    if (request.length < HEADER_SIZE) return undefined;
    const { command, magic, sequence } = readFields(LABEL, request);
    const isGreeting = command === GREETING.command;
    if (isGreeting) session++;
    else if (magic !== magicOf(session, MAGIC.request) || sequence !== awaited) return undefined;
    awaited = (sequence + 1) & 0xffff;
    const payload = isGreeting ? version : commands[command]?.(request.subarray(HEADER_SIZE));
    return payload && message({ command, magic: magicOf(session, MAGIC.answer), sequence }, payload);
  };
}

export function emulateEonSteel({ product, name }: Model, options: EonSteelOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, firmware = 0x01060500, versionSize = VERSION.size } = options;
  const kind = options.transport === 'ble' ? 'ble' : 'usbhid';
  const files = filesOf(options);
  const version = new Uint8Array(Math.max(versionSize, VERSION.size));
  version.set(bytes(fromAscii(String(serial).padEnd(16, '\0')), bigEndian(firmware, 4)), VERSION.identityAt);
  const packetsOf = (answer: Uint8Array): Iterable<Uint8Array> =>
    kind === 'ble'
      ? slices(bleFrame(answer), BLE_PACKET_SIZE)
      : [...slices(answer, REPORT.capacity)].map((content) => report(content));

  return {
    kind,
    baudRate: SPEED[kind],
    advertisedName: product.startsWith('EON') ? product : name,
    connect(onAnswer) {
      const serve = powerUp(version.subarray(0, versionSize), commandsOn(files, options));
      const written = new Subject<Uint8Array>();
      written.pipe(kind === 'ble' ? frameContents : reportContents, retry()).subscribe((request) => {
        const answer = serve(request);
        if (answer) for (const packet of packetsOf(answer)) onAnswer(packet);
      });
      // A report stands alone, and a frame's opening flag ends any unfinished one.
      return { receive: (packet) => written.next(packet), giveUp: () => undefined };
    },
  };
}

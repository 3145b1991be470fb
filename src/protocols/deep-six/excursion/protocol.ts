import { concat, defer, last, map, type Observable } from 'rxjs';
import {
  bytes, confirmed, dispensable, exchange, landmark, littleEndian, lockstep, NO_BYTES, packets, prepareLine, preview,
  protocolError, request, resyncAndRetry, sameBytes, sized, startsWith, sum8, toAscii, u16le, u32le, verified,
  withChecksum, type BytesLike, type Checksum, type ClockTime, type Wire
} from '../../../driver/index.js';

export const BAUD_RATE = 115_200;

type Command = readonly [group: number, code: number, direction: number];

const [INFO, SETTINGS, DIVES] = [0xa0, 0xb0, 0xc0];
const [WRITE, READ] = [0, 1];

export const COMMAND = {
  hardware: [INFO, 0x01, READ],
  firmware: [INFO, 0x02, READ],
  serial: [INFO, 0x03, READ],
  lastNumber: [INFO, 0x04, READ],
  setDate: [SETTINGS, 0x01, WRITE],
  setTime: [SETTINGS, 0x03, WRITE],
  storeSettings: [SETTINGS, 0x27, WRITE],
  loadSettings: [SETTINGS, 0x28, WRITE],
  header: [DIVES, 0x02, READ],
  profile: [DIVES, 0x03, READ],
  count: [DIVES, 0x05, READ],
  lastIndex: [DIVES, 0x06, READ],
  previousIndex: [DIVES, 0x08, READ],
} as const satisfies Record<string, Command>;

/** The command, and the size of the data. */
export const PREFIX_SIZE = 4;

export const CHECKSUM: Checksum = { size: 1, of: (data) => [sum8.of(data)[0]! ^ 0xff] };

export const packetOf = (command: Command, data: BytesLike): Uint8Array =>
  withChecksum(CHECKSUM, bytes(command, data.length, data));

export const answerTo = ([group, code, direction]: Command): Command => [group + 1, code, direction];

const dataOf = (packet: Uint8Array): Uint8Array => packet.subarray(PREFIX_SIZE);

/** Takes the answer to a command out of its notification, which may be padded. */
function unpacked(notification: Uint8Array, label: Command): Uint8Array {
  const size = PREFIX_SIZE + (notification[PREFIX_SIZE - 1] ?? 0) + CHECKSUM.size;
  if (startsWith(notification, label) && notification.length >= size) return notification.subarray(0, size);
  throw protocolError(`expected a whole packet that starts with ${preview(label)} but got ${preview(notification)}`);
}

interface Question {
  command: Command;
  argument?: BytesLike;
  /** The least data that will do. Newer firmware may send more. */
  minSize?: number;
}

/** An answer names its command but not its argument, so two pieces of a profile can be mistaken for each other. */
const ask = (
  wire: Wire,
  name: string,
  { command, argument = NO_BYTES, minSize = 0 }: Question,
): Observable<Uint8Array> =>
  request(wire, packetOf(command, argument)).pipe(
    packets(),
    map((notification) => unpacked(notification, answerTo(command))),
    verified(CHECKSUM),
    sized(PREFIX_SIZE + minSize, Infinity),
    lockstep(wire),
    exchange(wire, name),
  );

const query = (wire: Wire, name: string, question: Question): Observable<Uint8Array> =>
  ask(wire, name, question).pipe(confirmed(wire), resyncAndRetry(wire), map(dataOf));

/** An answer may leave out the zeros at the top of its number. */
const queryNumber = (wire: Wire, name: string, question: Question, read = u16le): Observable<number> =>
  query(wire, name, question).pipe(map((data) => read(bytes(data, 0, 0, 0, 0), 0)));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' });

export const loadSettings = (wire: Wire): Observable<unknown> =>
  ask(wire, 'Loading the settings', { command: COMMAND.loadSettings }).pipe(resyncAndRetry(wire));

/** Gives whether the device answered, since nothing in the answer is needed. */
export const readHardware = (wire: Wire): Observable<boolean> =>
  ask(wire, 'Reading the hardware version', { command: COMMAND.hardware }).pipe(
    landmark(wire),
    resyncAndRetry(wire),
    dispensable(wire),
    map((answer) => answer !== undefined),
  );

export const readFirmware = (wire: Wire, { asLandmark }: { asLandmark: boolean }): Observable<string> =>
  ask(wire, 'Reading the firmware version', { command: COMMAND.firmware }).pipe(
    asLandmark ? landmark(wire) : confirmed(wire),
    resyncAndRetry(wire),
    map((packet) => toAscii(dataOf(packet))),
  );

export const readSerial = (wire: Wire): Observable<Uint8Array> =>
  query(wire, 'Reading the serial number', { command: COMMAND.serial });

export const readLastNumber = (wire: Wire): Observable<number> =>
  queryNumber(wire, 'Reading the number of the last dive', { command: COMMAND.lastNumber, argument: [0, 0] });

export const readCount = (wire: Wire): Observable<number> =>
  queryNumber(wire, 'Counting the dives', { command: COMMAND.count });

export const readLastIndex = (wire: Wire): Observable<number> =>
  queryNumber(wire, 'Finding the last dive', { command: COMMAND.lastIndex });

export const readPreviousIndex = (wire: Wire, index: number): Observable<number> =>
  queryNumber(
    wire,
    `Finding the dive before ${index}`,
    { command: COMMAND.previousIndex, argument: littleEndian(index, 4) },
    u32le,
  );

export const readHeader = (wire: Wire, index: number): Observable<Uint8Array> =>
  query(wire, `Reading the header of dive ${index}`, { command: COMMAND.header, argument: littleEndian(index, 2) });

/** The device decides how much it sends. */
export const readPiece = (wire: Wire, index: number, offset: number): Observable<Uint8Array> =>
  query(wire, `Reading dive ${index} from byte ${offset}`, {
    command: COMMAND.profile,
    argument: bytes(littleEndian(index, 2), littleEndian(offset, 4)),
    minSize: 1,
  });

const set = (wire: Wire, name: string, command: Command, argument: BytesLike): Observable<void> =>
  ask(wire, name, { command, argument }).pipe(
    map(dataOf),
    map((echo) => {
      if (sameBytes(echo, argument)) return;
      throw protocolError(`${name} failed: expected the echo ${preview(argument)} but got ${preview(echo)}`);
    }),
  );

/** A retry sets both again, so that the date and the time are never from two sides of midnight. */
export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => {
    const { year, month, day, hour, minute, second } = now();
    return concat(
      set(wire, 'Setting the date', COMMAND.setDate, [year - 2000, month, day]),
      set(wire, 'Setting the time', COMMAND.setTime, [hour, minute, second]),
      ask(wire, 'Storing the settings', { command: COMMAND.storeSettings, argument: [0] }),
    );
  }).pipe(last(), resyncAndRetry(wire));

import { catchError, concat, defer, EMPTY, map, tap, type Observable } from 'rxjs';
import {
  bigEndian, bytes, exchange, hasCode, hexNumber, ifSupported, lengthPrefixed, littleEndian, pause, preview, Progress,
  protocolError, request, resyncAndRetry, sameBytes, send, slices, step, steps, type Wire
} from '../../../driver/index.js';
import {
  command, COMMON_COMMAND, DOWNLOAD_READY, exit, order, query, readSlot, type Prompt
} from '../common/prompt.js';
import { EMPTIED_PROFILE } from '../common/samples.js';
import { HEADER_SIZE, SLOTS } from '../common/slots.js';
import {
  COMPACT, hasOwnProfile, isDiveOf, isEmptied, profileSize, versionsDiffer, type IndexFormat
} from './logbook.js';

export const COMMAND = {
  ...COMMON_COMMAND,
  readBlock: 0x20,
  writeBlock: 0x30,
  writePage: 0x31,
  erase: 0x42,
  install: 0x50,
  longHardware: 0x60,
  shortHardware: 0x6a,
  partVersion: 0x6b,
  compactIndex: 0x6d,
  readSetting: 0x72,
  uploadPart: 0x73,
  writeSetting: 0x77,
  resetSettings: 0x78,
  serviceMode: 0xaa,
} as const;

/** The byte that ends each answer tells the mode. In place of an echo it refuses the command. */
export const READY = { download: DOWNLOAD_READY, service: 0x4c } as const;
export const SERVICE_KEY = [0xab, 0xcd, 0xef] as const;
export const SERVICE_ACCEPTED = 0x4b;
export const TEXT_SIZE = { display: 16, custom: 60 } as const;
export const FLASH = { size: 0x400000, blockSize: 0x1000, pageSize: 0x100, firmwareAt: 0x3e0000 } as const;
export const MAX_SETTING_SIZE = 4;
export const PART_VERSION_SIZE = 4;
/** The count of blocks is one byte. */
export const MAX_ERASE_SIZE = 255 * FLASH.blockSize;

/** In milliseconds. */
const TIME = {
  /** The device looks a setting's size up before it reads on, and its buffer cannot hold the value meanwhile. */
  afterSettingIndex: 10,
  toEraseBlock: 25,
  /** The silence by which old firmware knows that a block is over. */
  toEndBlock: 400,
  /** For a goodbye that may get no echo. */
  toEchoExit: 500,
};

/** The most that one write holds. Over Bluetooth, the fourth generation's updates fail with more than 64 bytes. */
const PIECE_SIZE = { flash: 1024, part: 64 };

/** What a host gets for the service key: the welcome, or from a device in that mode already, hwOS's or the fourth generation's. */
const IN_SERVICE_MODE = [
  bytes(SERVICE_ACCEPTED, SERVICE_KEY, READY.service),
  new Uint8Array(4).fill(READY.service),
  bytes(COMMAND.serviceMode, new Uint8Array(4).fill(READY.service)),
];

const modes = new WeakMap<Wire, 'service' | 'restarting'>();

const inPieces = (wire: Wire, data: Uint8Array, size: number, progress = Progress.hidden): Observable<never> =>
  steps<never>(function* () {
    let sent = 0;
    for (const piece of slices(data, size)) {
      yield* step(send(wire, piece));
      progress.report((sent += piece.length), data.length);
    }
  });

export function enterDownloadMode(wire: Wire): Observable<Prompt> {
  const device = { wire, ready: READY.download, canRefuse: true };
  return command(device, 'Entering download mode', { code: COMMAND.downloadMode, size: 0 }).pipe(
    // Only a device that is in this mode already refuses with this mode's ready byte.
    ifSupported(),
    map(() => device),
    resyncAndRetry(wire),
  );
}

export const enterServiceMode = (wire: Wire): Observable<Prompt> =>
  request(wire, [COMMAND.serviceMode, ...SERVICE_KEY]).pipe(
    lengthPrefixed({ header: 1, length: ([first]) => (first === READY.service ? 3 : 4) }),
    tap((answer) => {
      if (!IN_SERVICE_MODE.some((known) => sameBytes(answer, known)))
        throw protocolError(`expected ${preview(IN_SERVICE_MODE[0]!)} but got ${preview(answer)}`);
      modes.set(wire, 'service');
    }),
    exchange(wire, 'Entering service mode'),
    resyncAndRetry(wire),
    map(() => ({ wire, ready: READY.service, canRefuse: true })),
  );

export const readLongHardware = (device: Prompt): Observable<Uint8Array | undefined> =>
  query(device, 'Reading the hardware descriptor', { code: COMMAND.longHardware, size: 5 }).pipe(ifSupported());

export const readShortHardware = (device: Prompt): Observable<Uint8Array | undefined> =>
  query(device, 'Reading the short hardware descriptor', { code: COMMAND.shortHardware, size: 1 }).pipe(ifSupported());

export const readIndex = (device: Prompt, format: IndexFormat, progress: Progress): Observable<Uint8Array> =>
  query(device, 'Reading the list of dives', {
    code: format === COMPACT ? COMMAND.compactIndex : COMMAND.fullIndex,
    size: SLOTS * format.entrySize,
    progress,
  });

export function readDive(
  { prompt, isFourthGeneration }: { prompt: Prompt; isFourthGeneration: boolean },
  slot: number,
  format: IndexFormat,
  entry: Uint8Array,
  progress: Progress,
): Observable<Uint8Array> {
  const listed = profileSize(format, entry);
  const size = HEADER_SIZE + listed;
  const length = (header: Uint8Array): number =>
    isEmptied(header) ? Math.min(listed, EMPTIED_PROFILE.length) : listed;
  const framer = lengthPrefixed({ header: HEADER_SIZE, length, trailer: 1, maxSize: size + 1 });
  return readSlot(prompt, slot, {
    size,
    framer,
    progress,
    isListedDive: (dive) => isDiveOf(format, entry, dive),
    doubts: {
      flaw: (dive) => (versionsDiffer(format, entry, dive) ? 'its format version is not the listed one' : undefined),
      afterFault: (dive) => !hasOwnProfile(dive, isFourthGeneration),
    },
  });
}

export const readBlock = (device: Prompt, address: number, size: number): Observable<Uint8Array> =>
  query(device, `Reading ${size} bytes at ${hexNumber(address)}`, {
    code: COMMAND.readBlock,
    argument: bytes(bigEndian(address, 3), bigEndian(size, 3)),
    size,
  });

export const erase = (device: Prompt, address: number, size: number): Observable<unknown> =>
  order(device, `Erasing ${size} bytes at ${hexNumber(address)}`, {
    code: COMMAND.erase,
    argument: bytes(bigEndian(address, 3), size / FLASH.blockSize),
    busyFor: (size / FLASH.blockSize) * TIME.toEraseBlock,
  });

const program = (device: Prompt, code: number, address: number, data: Uint8Array, busyFor = 0): Observable<unknown> =>
  order(device, `Writing ${data.length} bytes at ${hexNumber(address)}`, {
    code,
    argument: inPieces(device.wire, bytes(bigEndian(address, 3), data), PIECE_SIZE.flash),
    busyFor,
  });

export const writeBlock = (device: Prompt, address: number, block: Uint8Array): Observable<unknown> =>
  program(device, COMMAND.writeBlock, address, block, TIME.toEndBlock);

export const writePage = (device: Prompt, address: number, page: Uint8Array): Observable<unknown> =>
  program(device, COMMAND.writePage, address, page);

export const readSetting = (device: Prompt, index: number, size: number): Observable<Uint8Array> =>
  query(device, `Reading ${size} bytes of setting ${hexNumber(index)}`, {
    code: COMMAND.readSetting,
    argument: [index],
    size,
  });

export function writeSetting(device: Prompt, index: number, value: Uint8Array): Observable<unknown> {
  const { wire } = device;
  return order(device, `Writing setting ${hexNumber(index)}`, {
    code: COMMAND.writeSetting,
    argument: concat(send(wire, [index]), pause(wire, TIME.afterSettingIndex), send(wire, value)),
  });
}

export const resetSettings = (device: Prompt): Observable<unknown> =>
  order(device, 'Resetting the settings', { code: COMMAND.resetSettings });

/** The firmware's checksum, with a byte that guards it in turn. */
export function installArgument(checksum: number): Uint8Array {
  const rotated = (value: number): number => ((value << 1) | (value >> 7)) & 0xff;
  const digits = littleEndian(checksum, 4);
  return bytes(
    digits,
    digits.reduce((guard, digit) => rotated(guard ^ digit), 0x55),
  );
}

/** Never repeated, and followed by no goodbye: the device restarts into its boot loader. */
export const install = (device: Prompt, checksum: number): Observable<unknown> =>
  defer(() => {
    modes.set(device.wire, 'restarting');
    return command(device, 'Starting the installation', {
      code: COMMAND.install,
      argument: installArgument(checksum),
      size: 0,
    });
  });

export const readPartVersion = (device: Prompt, type: number): Observable<Uint8Array> =>
  query(device, `Reading the version of firmware part ${hexNumber(type)}`, {
    code: COMMAND.partVersion,
    argument: [type],
    size: PART_VERSION_SIZE,
  });

/** Never repeated: a device that still waits for bytes would take a probe for some of them. */
export const uploadPart = (
  device: Prompt,
  part: Uint8Array,
  busyFor: number,
  progress: Progress,
): Observable<unknown> =>
  command(device, 'Sending a part of the firmware', {
    code: COMMAND.uploadPart,
    argument: inPieces(device.wire, part, PIECE_SIZE.part, progress),
    size: 0,
    busyFor,
  });

export function goodbye(wire: Wire): Observable<unknown> {
  const mode = modes.get(wire);
  if (mode !== 'service') return mode === 'restarting' ? EMPTY : exit(wire);
  // The fourth generation leaves this mode in silence.
  return exit(wire, TIME.toEchoExit).pipe(
    catchError((error: unknown) => {
      if (hasCode(error, 'timeout')) return EMPTY;
      throw error;
    }),
  );
}

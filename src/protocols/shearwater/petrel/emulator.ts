import { bigEndian, bytes, fromAscii, NO_BYTES, slices, type BytesLike } from '../../../streams/bytes.js';
import {
  nextByte,
  overPackets,
  scripted,
  type Command,
  type Emulator,
  type PacketCodec,
} from '../../../streams/emulator.js';
import { u16be, u32be } from '../../../streams/fields.js';
import { DEFAULT_SERIAL, type EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { compress } from '../compression.js';
import {
  ANSWERED,
  BAUD_RATE,
  BLE_HEADER_SIZE,
  COMPRESSED,
  DEVICE,
  HOST,
  packet,
  REFUSED,
  SERVICE,
  VALUE,
} from '../protocol.js';
import { MODELS } from './models.js';
import { FINGERPRINT, LOG_BASE, MANIFEST } from './protocol.js';

export interface PetrelOptions extends EmulatorOptions {
  /** The places in `dives` of those that the diver has deleted. */
  deleted?: readonly number[];
  /** The places of those that are listed, but whose upload is refused. */
  refused?: readonly number[];
  /** The base address that it announces. The default suits the format of the dives. */
  logBase?: number;
  /** Replaces the answers to `readValue`, by id. */
  values?: Readonly<Record<number, BytesLike>>;
  /** When the manifest turns a page, which is not known of real devices. The default is as an upload opens. */
  turnsPage?: 'on-open' | 'on-close';
  /** Whether the last block can be asked for again, as ISO 14229 has it. The default is that it can. */
  repeatsBlocks?: boolean;
}

const BLOCK_SIZE = { plain: 128, compressed: 144 };
const CODE = { outOfSequence: 0x24, outOfRange: 0x31 };

function* nextMessage(): Command<Uint8Array> {
  const frame: number[] = [];
  for (let value = yield* nextByte(); value !== 0xc0; value = yield* nextByte()) {
    frame.push(value !== 0xdb ? value : (yield* nextByte()) === 0xdc ? 0xc0 : 0xdb);
  }
  return frame[0] === DEVICE && frame[2] === frame.length - 3 ? bytes(frame.slice(4)) : NO_BYTES;
}

const NOTIFICATION_SIZE = 77;

const bleCodec = (): PacketCodec => ({
  unwrap: (part) => part.subarray(BLE_HEADER_SIZE),
  wrap: (frame) =>
    [...slices(frame, NOTIFICATION_SIZE - BLE_HEADER_SIZE)].map((part, place, all) => bytes(all.length, place, part)),
});

function logOf({ dives = [], deleted = [], refused = [] }: PetrelOptions): {
  entries: Uint8Array;
  byAddress: Map<number, Uint8Array>;
} {
  const entries = new Uint8Array(dives.length * MANIFEST.entrySize);
  const byAddress = new Map<number, Uint8Array>();
  let end = dives.reduce((size, dive) => size + dive.length, 0);
  dives.forEach((dive, index) => {
    const begin = end - dive.length;
    const start = dive.subarray(FINGERPRINT.inDive, FINGERPRINT.inDive + FINGERPRINT.size);
    const marker = bigEndian(deleted.includes(index) ? MANIFEST.deleted : MANIFEST.live, 2);
    const entry = bytes(
      marker,
      bigEndian(dives.length - index, 2),
      start,
      new Uint8Array(12),
      bigEndian(begin, 4),
      bigEndian(end, 4),
    );
    entries.set(entry, index * MANIFEST.entrySize);
    if (!refused.includes(index)) byAddress.set(begin, dive);
    end = begin;
  });
  return { entries, byAddress };
}

export function emulatePetrel(model: Model, options: PetrelOptions = {}): Emulator {
  const { dives = [], serial = DEFAULT_SERIAL, firmware = 93, turnsPage = 'on-open', repeatsBlocks = true } = options;
  const diveBase = dives[0]?.[0] === 0xff ? LOG_BASE.legacy : LOG_BASE.native;
  const { entries, byAddress } = logOf(options);
  const values: Record<number, BytesLike> = {
    [VALUE.serial]: fromAscii(serial.toString(16).toUpperCase().padStart(8, '0')),
    [VALUE.firmware]: fromAscii(`V${firmware} Classic`),
    [VALUE.model]: [model.number],
    [VALUE.logFormat]: bytes(1, bigEndian(options.logBase ?? diveBase, 4), 0, 2, 0, 0x80),
    ...options.values,
  };

  const device = scripted(BAUD_RATE, (answer) => {
    let page = 0;
    let upload: { data: Uint8Array; blockSize: number; sent: number; isManifest: boolean } | undefined;

    const open = (address: number, format: number | undefined): typeof upload => {
      if (address === MANIFEST.address) {
        const data = new Uint8Array(MANIFEST.pageSize);
        data.set(entries.subarray(page * data.length, (page + 1) * data.length));
        if (turnsPage === 'on-open') page++;
        return { data, blockSize: BLOCK_SIZE.plain, sent: 0, isManifest: true };
      }
      const dive = format === COMPRESSED ? byAddress.get(address - diveBase) : undefined;
      return dive && { data: compress(dive), blockSize: BLOCK_SIZE.compressed, sent: 0, isManifest: false };
    };

    /** The answer's content, or the code of a refusal. */
    const serve = (message: Uint8Array): BytesLike | number | undefined => {
      switch (message[0]) {
        case SERVICE.readValue: {
          const value = values[u16be(message, 1)];
          return value ? bytes(message.subarray(1, 3), value) : CODE.outOfRange;
        }
        case SERVICE.writeValue:
          return u16be(message, 1) === VALUE.shutDown ? undefined : message.subarray(1, 3);
        case SERVICE.beginUpload:
          upload = open(u32be(message, 3), message[1]);
          return upload ? [0x10, upload.blockSize + 2] : CODE.outOfRange;
        case SERVICE.nextBlock: {
          if (!upload) return CODE.outOfSequence;
          if (message[1] === (upload.sent + 1) % 256) upload.sent++;
          else if (!repeatsBlocks || message[1] !== upload.sent % 256) return CODE.outOfSequence;
          return bytes(
            message[1],
            upload.data.subarray((upload.sent - 1) * upload.blockSize, upload.sent * upload.blockSize),
          );
        }
        case SERVICE.endUpload: {
          const closed = upload;
          upload = undefined;
          if (closed?.isManifest && turnsPage === 'on-close') page++;
          return closed ? [0] : CODE.outOfSequence;
        }
        default:
          return undefined;
      }
    };

    return function* () {
      const message = yield* nextMessage();
      const content = serve(message);
      if (content === undefined) return;
      const service = message[0]!;
      answer(
        packet(
          HOST,
          DEVICE,
          typeof content === 'number' ? [REFUSED, service, content] : bytes(service + ANSWERED, content),
        ),
      );
    };
  });
  const advertisedName = MODELS.find(({ product }) => product === model.product)?.calledBy;
  return options.transport === 'ble' ? overPackets(device, { kind: 'ble', advertisedName }, bleCodec) : device;
}

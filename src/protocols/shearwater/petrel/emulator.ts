import {
  bigEndian, bytes, DEFAULT_SERIAL, fromAscii, overPackets, slices, type BytesLike, type Emulator, type EmulatorOptions,
  type Model, type PacketCodec
} from '../../../driver/index.js';
import { compress } from '../common/compression.js';
import { shearwaterDevice, type Upload } from '../common/emulator.js';
import { BLE_HEADER_SIZE, COMPRESSED, VALUE } from '../common/protocol.js';
import { MODELS } from './models.js';
import { FINGERPRINT, LOG_BASE, MANIFEST } from './protocol.js';

export interface PetrelOptions extends EmulatorOptions {
  /** The places in `dives` of those that the diver has deleted. */
  deleted?: readonly number[];
  /** The places of those that are listed, but whose upload is refused. */
  refused?: readonly number[];
  /** The base address that it announces. The default suits the format of the dives. */
  logBase?: number;
  /** Replaces the answers to `readValue`, by id. One that is `undefined` is refused. */
  values?: Readonly<Record<number, BytesLike | undefined>>;
  /** When the manifest turns a page, which is not known of real devices. The default is as an upload opens. */
  turnsPage?: 'on-open' | 'on-close';
  /** Whether the last block can be asked for again, as ISO 14229 has it. The default is that it can. */
  repeatsBlocks?: boolean;
}

const BLOCK_SIZE = { plain: 128, compressed: 144 };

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
  const values: Record<number, BytesLike | undefined> = {
    [VALUE.serial]: fromAscii(serial.toString(16).toUpperCase().padStart(8, '0')),
    [VALUE.firmware]: fromAscii(`V${firmware} Classic`),
    [VALUE.model]: [model.number],
    [VALUE.logFormat]: bytes(1, bigEndian(options.logBase ?? diveBase, 4), 0, 2, 0, 0x80),
    ...options.values,
  };

  const device = shearwaterDevice(() => {
    let page = 0;
    const turnPage = (): number => page++;

    const open = (address: number, format: number | undefined): Upload | undefined => {
      if (address === MANIFEST.address) {
        const data = new Uint8Array(MANIFEST.pageSize);
        data.set(entries.subarray(page * data.length, (page + 1) * data.length));
        if (turnsPage === 'on-open') turnPage();
        return { data, blockSize: BLOCK_SIZE.plain, onClose: turnsPage === 'on-close' ? turnPage : undefined };
      }
      const dive = format === COMPRESSED ? byAddress.get(address - diveBase) : undefined;
      return dive && { data: compress(dive), blockSize: BLOCK_SIZE.compressed };
    };

    return { values, open };
  }, repeatsBlocks);
  const advertisedName = MODELS.find(({ product }) => product === model.product)?.calledBy;
  return options.transport === 'ble' ? overPackets(device, { kind: 'ble', advertisedName }, bleCodec) : device;
}

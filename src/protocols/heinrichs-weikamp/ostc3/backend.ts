import { map } from 'rxjs';
import { isFilled, slices } from '../../../streams/bytes.js';
import { DiveStreamError } from '../../../streams/errors.js';
import type { DeviceInfo } from '../../../streams/events.js';
import { u16be, u16le } from '../../../streams/fields.js';
import type { Progress } from '../../../streams/progress.js';
import { ifSupported } from '../../../streams/recovery.js';
import { step, steps, type Script } from '../../../streams/steps.js';
import type { Backend } from '../../family.js';
import { downloading, type Entry, type Job } from '../../job.js';
import { memoryAccess } from '../../memory-access.js';
import {
  COMPACT,
  FINGERPRINT_SIZE,
  FULL,
  hasOwnProfile,
  HEADER_SIZE,
  identityOf,
  isEmptied,
  profileSize,
  SLOTS,
  summaryOf,
  type IndexFormat,
} from './logbook.js';
import { FOURTH_GENERATION_HARDWARE, OSTC4 } from './models.js';
import * as ostc from './protocol.js';

interface Device {
  prompt: ostc.Prompt;
  info: DeviceInfo;
  isFourthGeneration: boolean;
}

interface Index {
  format: IndexFormat;
  entries: Uint8Array[];
}

const INDEX_SHARE = 0.05;

function* identify(prompt: ostc.Prompt): Script<Device> {
  const long = yield* step(ostc.readLongHardware(prompt));
  const hardware = long ? u16be(long, 0) : (yield* step(ostc.readShortHardware(prompt)))?.[0];
  const identity = yield* step(ostc.readIdentity(prompt));
  const isFourthGeneration = hardware === FOURTH_GENERATION_HARDWARE;
  // Firmware that lacks the long descriptor is older than the OSTC 5.
  const model = long?.[4] ?? (isFourthGeneration ? OSTC4 : 0);
  const firmware = (isFourthGeneration ? u16le : u16be)(identity, 2);
  return { prompt, isFourthGeneration, info: { model, firmware, serial: u16le(identity, 0) } };
}

function* indexOf({ prompt }: Device, progress: Progress): Script<Index> {
  const compact = yield* step(ostc.readIndex(prompt, COMPACT, progress).pipe(ifSupported()));
  const format = compact ? COMPACT : FULL;
  return {
    format,
    entries: [...slices(compact ?? (yield* step(ostc.readIndex(prompt, FULL, progress))), format.entrySize)],
  };
}

/** The slots are a ring. The fourth generation's dive numbers can start over, but it keeps its newest dive last. */
function slotsNewestFirst({ format, entries }: Index, isFourthGeneration: boolean): number[] {
  const used = [...entries.keys()].filter((slot) => !isFilled(entries[slot]!, 0xff));
  const numberIn = (slot: number): number => format.number(entries[slot]!);
  const newest = used.reduce(
    (best, slot) => (isFourthGeneration || numberIn(slot) > numberIn(best) ? slot : best),
    used[0] ?? 0,
  );
  const age = (slot: number): number => (newest - slot + SLOTS) % SLOTS;
  return used.sort((a, b) => age(a) - age(b));
}

function entryFor(job: Job, device: Device, { format, entries }: Index, slot: number): Entry {
  const entry = entries[slot]!;
  const number = format.number(entry);
  const withoutForeignProfile = (dive: Uint8Array): Uint8Array => {
    const isOwn = hasOwnProfile(dive, device.isFourthGeneration);
    if (!isOwn || isEmptied(dive))
      job.skip(`Dive ${number} comes without its profile, which is overwritten or damaged`);
    return isOwn ? dive : dive.subarray(0, HEADER_SIZE);
  };
  return {
    fingerprint: summaryOf(format, entry).subarray(0, FINGERPRINT_SIZE),
    identity: identityOf(format, entry),
    number,
    size: HEADER_SIZE + profileSize(format, entry),
    fetch: (progress) => ostc.readDive(device.prompt, slot, format, entry, progress).pipe(map(withoutForeignProfile)),
  };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 600 },
  // The Telit radio module fails at longer writes.
  policyOn: { ble: { writeSize: 20 } },
  hint: 'Switch on its USB or Bluetooth mode from the menu.',

  download: downloading(function* (wire, job) {
    yield* step(ostc.openLine(wire));
    const device = yield* identify(yield* step(ostc.enterDownloadMode(wire)));
    yield* job.identify(device.info);
    const index = yield* indexOf(device, job.progress.part(0, INDEX_SHARE));

    const found: Entry[] = [];
    for (const slot of slotsNewestFirst(index, device.isFourthGeneration)) {
      const entry = entryFor(job, device, index, slot);
      if (job.isFingerprint(entry.fingerprint)) break;
      if (entry.size! >= HEADER_SIZE) found.push(entry);
      else job.skip(`Slot ${slot} lists a dive with no valid length, which is left out`);
    }
    yield* job.offerAll(found, job.progress.rest());
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      yield* step(ostc.openLine(wire));
      const { prompt } = yield* identify(yield* step(ostc.enterDownloadMode(wire)));
      yield* step(ostc.setClock(prompt, now));
    }),

  ...memoryAccess(function* (wire) {
    yield* step(ostc.openLine(wire));
    const { prompt, info, isFourthGeneration } = yield* identify(yield* step(ostc.enterServiceMode(wire)));
    if (isFourthGeneration)
      throw new DiveStreamError('unsupported', 'The OSTC 4 and 5 do not let their memory be read');
    const { size, blockSize } = ostc.FLASH;
    return {
      memory: {
        size,
        packetSize: blockSize,
        alignment: blockSize,
        read: (address, length) => ostc.readBlock(prompt, address, length),
      },
      describe: () => [{ type: 'devinfo', ...info }],
    };
  }),

  goodbye: ostc.exit,
};

import { filter, map } from 'rxjs';
import {
  bytes,
  downloading,
  field,
  formatError,
  leadingDigits,
  littleEndian,
  step,
  steps,
  u32be,
  type Backend,
  type Entry,
  type Job,
} from '../../../driver/index.js';
import { Conversation } from './conversation.js';
import { DIVES_PATH, isDiveName, resemblesDiveName, startIn, type DirectoryEntry } from './directory.js';
import { BLE_PACKET_SIZE } from './messages.js';
import { listDirectory, readFile, readIdentity, setClock } from './protocol.js';

const IDENTITY = {
  serial: (identity: Uint8Array): number => leadingDigits(identity.subarray(0, 16)),
  firmware: field(16, u32be),
};

/** Newest first. The device lists them in any order, since new files take the places of old ones. */
function diveNames(listing: DirectoryEntry[], job: Job): string[] {
  const names = listing.filter(({ isDirectory }) => !isDirectory).map(({ name }) => name);
  for (const name of names.filter((each) => !isDiveName(each))) {
    if (resemblesDiveName(name)) job.miss(`The file ${name}`, formatError(`The name "${name}" is not that of a dive`));
    else job.skip(`The file ${name} is no dive, and is left out`);
  }
  return names.filter(isDiveName).sort((a, b) => startIn(b) - startIn(a));
}

function entryFor(conversation: Conversation, job: Job, name: string): Entry {
  const fingerprint = bytes(littleEndian(startIn(name), 4));
  return {
    fingerprint,
    fetch: (progress) =>
      readFile(conversation, `${DIVES_PATH}/${name}`, progress).pipe(
        filter(({ length }) => {
          // With no record it is not held, so the next download asks for it again.
          if (length === 0) job.skip(`The file ${name} is empty`);
          return length > 0;
        }),
        map((file) => bytes(fingerprint, file)),
      ),
  };
}

export const backend: Backend = {
  policy: { timeout: 5000, retries: 4, quiet: 200 },
  policyOn: { ble: { writeSize: BLE_PACKET_SIZE } },
  hint: 'Close any Suunto app that may hold the device. For Bluetooth, pair it with this computer first.',

  download: downloading(function* (wire, job) {
    const conversation = new Conversation(wire);
    const identity = yield* step(readIdentity(conversation));
    yield* job.identify({
      model: job.model.number,
      firmware: IDENTITY.firmware(identity),
      serial: IDENTITY.serial(identity),
    });
    const listing = yield* step(listDirectory(conversation, DIVES_PATH));
    const entries = diveNames(listing, job).map((name) => entryFor(conversation, job, name));
    yield* job.offerAll(job.newerThanFingerprint(entries), job.progress.rest());
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      const conversation = new Conversation(wire);
      yield* step(readIdentity(conversation));
      yield* step(setClock(conversation, 'time', now));
      yield* step(setClock(conversation, 'date', now));
    }),
};

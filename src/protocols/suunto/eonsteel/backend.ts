import { filter, map } from 'rxjs';
import {
  bytes, field, leadingDigits, littleEndian, step, steps, u32be, wallTime, wholeIndex, type Backend, type Entry,
  type Job
} from '../../../driver/index.js';
import { Conversation } from './conversation.js';
import { DIVES_PATH, divesAmong, startIn } from './directory.js';
import { BLE_PACKET_SIZE } from './messages.js';
import { listFiles, readFile, readIdentity, setClock } from './protocol.js';

const IDENTITY = {
  serial: (identity: Uint8Array): number => leadingDigits(identity.subarray(0, 16)),
  firmware: field(16, u32be),
};

function entryFor(conversation: Conversation, job: Job, name: string): Entry {
  const fingerprint = bytes(littleEndian(startIn(name), 4));
  return {
    fingerprint,
    start: () => wallTime(startIn(name)),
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

  download: wholeIndex(function* (wire, job) {
    const conversation = new Conversation(wire);
    const identity = yield* step(readIdentity(conversation));
    yield* job.identify({
      model: job.model.number,
      firmware: IDENTITY.firmware(identity),
      serial: IDENTITY.serial(identity),
    });
    const { names, isWhole } = yield* step(listFiles(conversation, DIVES_PATH));
    if (!isWhole) job.doubtEnd();
    const dives = divesAmong(names);
    for (const name of names) if (!dives.includes(name)) job.skip(`The file ${name} is no dive, and is left out`);
    yield dives.map((name) => entryFor(conversation, job, name));
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      const conversation = new Conversation(wire);
      yield* step(readIdentity(conversation));
      yield* step(setClock(conversation, 'time', now));
      yield* step(setClock(conversation, 'date', now));
    }),
};

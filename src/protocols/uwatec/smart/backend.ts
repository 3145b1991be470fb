import {
  bytes,
  downloading,
  dumping,
  entryInHand,
  fromBcd,
  littleEndian,
  preview,
  Progress,
  step,
  u32le,
  type Backend,
  type DeviceInfo,
  type Entry,
  type Job,
  type Model,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { framingFor } from './framing.js';
import { LogReader, type Place } from './log-reader.js';
import { fingerprintOf, isDive } from './log.js';
import * as uwatec from './protocol.js';

interface Device {
  channel: uwatec.Channel;
  info: DeviceInfo;
  clock: number;
}

function* greet(wire: Wire, asked: Model): Script<Device> {
  const channel = { wire, framing: framingFor(asked, wire.link.kind) };
  yield* step(uwatec.openLine(wire));
  // The vendor's app leaves it out over BLE, where the Aladin Sport Matrix fails it.
  if (wire.link.kind !== 'ble') yield* step(uwatec.handshake(channel));
  const model = yield* step(uwatec.readByte(channel, 'model'));
  yield* step(uwatec.readByte(channel, 'hardware'));
  const firmware = fromBcd(yield* step(uwatec.readByte(channel, 'firmware')));
  const serial = yield* step(uwatec.readSerial(channel));
  return { channel, info: { model, firmware, serial }, clock: yield* step(uwatec.readClock(channel)) };
}

/** A checkpoint has a whole place where a key has a fingerprint, so that it can be checked before it is trusted. */
const markOf = ({ stamp, offset }: Place): Uint8Array => bytes(littleEndian(stamp, 4), littleEndian(offset, 4));
const placeOf = (mark: Uint8Array | undefined): Place | undefined =>
  mark?.length === 8 ? { stamp: u32le(mark, 0), offset: u32le(mark, 4) } : undefined;

/** The time in `mark` if it is the caller's fingerprint, which the job refuses unless it has four bytes. Else 0. */
function fingerprintStamp(job: Job, mark: Uint8Array | undefined): number {
  const stamp = Uint8Array.from({ length: 4 }, (_, index) => mark?.[index] ?? 0);
  return job.isFingerprint(stamp) ? u32le(stamp, 0) : 0;
}

/** All of a dive is its identity, so that a copy that the line damaged cannot keep the sound one out. */
const entryFor = (dive: Uint8Array): Entry => entryInHand(dive, fingerprintOf(dive));

/** The entries for the next dives to come, or nothing at the end of the log. */
function* nextEntries(job: Job, log: LogReader): Script<Entry[] | undefined> {
  const parts = yield* step(log.next());
  for (const stray of parts.filter((part) => !isDive(part))) {
    job.skip(`The log has ${stray.length} bytes that belong to no dive: ${preview(stray)}`);
  }
  return parts.length > 0 ? parts.filter(isDive).map(entryFor) : undefined;
}

function* offerAsTheyCome(job: Job, log: LogReader): Script {
  for (let entries; (entries = yield* nextEntries(job, log));) {
    yield* job.offerAll(entries, Progress.hidden);
    job.passed({ fingerprint: markOf(log.place) });
  }
}

/** The dives after the fingerprint's by their order in the log, or all of them if it is not there. */
function* offerByOrder(job: Job, log: LogReader): Script {
  const all: Entry[] = [];
  for (let entries; (entries = yield* nextEntries(job, log));) all.push(...entries);
  const known = all.findIndex(({ fingerprint }) => job.isFingerprint(fingerprint));
  yield* job.offerAll(all.slice(known + 1), Progress.hidden);
}

export const backend: Backend = {
  // The search through a full log has been seen to take 3.2 s.
  policy: { timeout: 5000, retries: 4, quiet: 1000 },
  dumpHoldsDives: true,
  hint: 'Wake it, and face its infrared window to the adapter, or switch on its Bluetooth from the menu.',

  download: downloading(function* (wire, job) {
    const { channel, info, clock } = yield* greet(wire, job.model);
    job.clockReads(clock);
    yield* job.identify(info);

    const mark = job.resumeAfter();
    const since = fingerprintStamp(job, mark);
    // A fingerprint from the device's future shows that its clock was set back.
    if (since > clock) yield* offerByOrder(job, new LogReader(channel, job.progress));
    else yield* offerAsTheyCome(job, new LogReader(channel, job.progress, since, placeOf(mark)));
  }, true),

  dump: dumping(function* (wire, { model, progress, emit }) {
    const { channel, info, clock } = yield* greet(wire, model);
    emit({ type: 'clock', deviceTime: clock, hostTime: wire.hostTime });
    emit({ type: 'devinfo', ...info });

    const log = new LogReader(channel, progress);
    while ((yield* step(log.next())).length > 0);
    return { data: log.bytes };
  }),
};

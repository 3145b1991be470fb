import {
  dumping, entryInHand, fromBcd, oldestFirst, preview, sameBytes, step, u32le, type Backend, type ClockPair,
  type DeviceInfo, type Entry, type Job, type Model, type Script, type Wire
} from '../../../driver/index.js';
import { hasStayedPast } from '../common/clock.js';
import { framingFor } from './framing.js';
import { LogReader } from './log-reader.js';
import { fingerprintOf, isDive } from './log.js';
import { readMark, writeMark } from './mark.js';
import { startOf } from './parser.js';
import * as uwatec from './protocol.js';

interface Device {
  channel: uwatec.Channel;
  info: DeviceInfo;
  clock: ClockPair;
}

function* greet(wire: Wire, asked: Model): Script<Device> {
  const channel = { wire, framing: framingFor(asked, wire.link.kind) };
  yield* step(uwatec.openLine(wire));
  // The vendor's app leaves it out over BLE, where the Aladin Sport Matrix fails it.
  if (wire.link.kind !== 'ble') yield* step(uwatec.handshake(channel));
  const model = yield* step(uwatec.readByte(channel, 'model'));
  yield* step(uwatec.readVersion(channel, 'hardware'));
  const firmware = fromBcd(yield* step(uwatec.readVersion(channel, 'firmware')));
  const serial = yield* step(uwatec.readSerial(channel));
  const deviceTime = yield* step(uwatec.readClock(channel));
  return { channel, info: { model, firmware, serial }, clock: { deviceTime, hostTime: wire.hostTime } };
}

/** The entries for the next dives to come, or nothing at the end of the log. */
function* nextEntries(job: Job, log: LogReader, model: number): Script<Entry[] | undefined> {
  const parts = yield* step(log.next());
  for (const stray of parts.filter((part) => !isDive(part))) {
    job.skip(`The log has ${stray.length} bytes that belong to no dive: ${preview(stray)}`);
  }
  // All of a dive is its identity, so that a copy that the line damaged cannot keep the sound one out.
  const entryFor = (dive: Uint8Array): Entry => ({
    ...entryInHand(dive, fingerprintOf(dive)),
    start: () => startOf(model, dive),
  });
  return parts.length > 0 ? parts.filter(isDive).map(entryFor) : undefined;
}

/** The dives after the fingerprint's by their order in the log, or all of them if it is not there. */
function* entriesAfter(known: Uint8Array, next: () => Script<Entry[] | undefined>): Script<Entry[]> {
  const all: Entry[] = [];
  for (let entries; (entries = yield* next());) all.push(...entries);
  return all.slice(all.findIndex(({ fingerprint }) => sameBytes(fingerprint, known)) + 1);
}

export const backend: Backend = {
  // The search through a full log has been seen to take 3.2 s.
  policy: { timeout: 5000, retries: 4, quiet: 1000 },
  dumpHoldsDives: true,
  hint: 'Wake it. Then plug it in, face its infrared window to the adapter, or switch on its Bluetooth from the menu.',

  download: oldestFirst(function* (wire, job, sinceWhen) {
    const { channel, info, clock } = yield* greet(wire, job.model);
    job.clockReads(clock.deviceTime, clock.hostTime);
    yield* job.identify(info);

    const { fingerprint, mark } = sinceWhen(4);
    const since = fingerprint ? u32le(fingerprint, 0) : 0;
    // A fingerprint from the device's future shows that its clock was set back.
    if (fingerprint && since > clock.deviceTime) {
      const whole = new LogReader(channel, job.progress);
      yield yield* entriesAfter(fingerprint, () => nextEntries(job, whole, info.model));
      return;
    }

    const last = readMark(mark);
    const isClockSound = last?.clock && hasStayedPast(last.place.stamp, last.clock, clock);
    const log = new LogReader(channel, job.progress, { since, place: last?.place, isClockSound });
    for (let entries; (entries = yield* nextEntries(job, log, info.model));) {
      yield entries;
      yield { passed: writeMark({ place: log.place }) };
    }
    if (log.place.offset > 0) yield { passed: writeMark({ place: log.place, clock }) };
  }),

  dump: dumping(function* (wire, { model, progress, emit }) {
    const { channel, info, clock } = yield* greet(wire, model);
    emit({ type: 'clock', ...clock });
    emit({ type: 'devinfo', ...info });

    const log = new LogReader(channel, progress);
    while ((yield* step(log.next())).length > 0);
    return { data: log.bytes };
  }),
};

import { defer, of, type Observable } from 'rxjs';
import { checkRecordSize } from '../dives/limits.js';
import type { DiveRecord } from '../dives/record.js';
import { fromHex, sameBytes, toHex } from '../streams/bytes.js';
import { crc32le } from '../streams/checksums.js';
import { DiveStreamError, hasCode } from '../streams/errors.js';
import type { ClockPair, DeviceInfo } from '../streams/events.js';
import { Progress } from '../streams/progress.js';
import { isRetryable, resync } from '../streams/recovery.js';
import { step, steps, type Script } from '../streams/steps.js';
import type { Wire } from '../streams/wire.js';
import type { DownloadRequest, JobEvent, Known, ListedDive } from './download-request.js';
import type { Backend, Model } from './family.js';

/** What a backend knows of a dive before fetching it. */
export interface Entry extends Pick<ListedDive, 'number' | 'size'> {
  fingerprint: Uint8Array;
  /** What else the index tells of this dive and never changes. It goes into the key. */
  identity?: Uint8Array;
  /** Takes the identity from the record, for a dive whose key is not needed beforehand. */
  identityIn?(data: Uint8Array): Uint8Array;
  /** Gives the record's bytes, or nothing if there turns out to be no dive. */
  fetch(progress: Progress): Observable<Uint8Array>;
}

/** The entry for a dive that has already come. */
export const entryInHand = (data: Uint8Array, fingerprint: Uint8Array, identity = data): Entry => ({
  fingerprint,
  identity,
  size: data.length,
  fetch: () => of(data),
});

type Identified = Pick<Entry, 'fingerprint' | 'identity'>;

interface Wanted {
  entry: Entry;
  listed: ListedDive;
}

/** After this many dives in a row have failed, the trouble is not with the dives. */
const MAX_FAILURES_IN_A_ROW = 8;

/**
 * One download, as a backend's script sees it. The script finds the dives; this decides which are fetched, keeps one
 * dive's trouble from the others, and makes the records.
 */
export class Job {
  readonly model: Model;
  readonly progress: Progress;
  readonly emit: (event: JobEvent) => void;

  readonly #wire: Wire;
  readonly #request: DownloadRequest;
  #device: DeviceInfo | undefined;
  #clock: ClockPair | undefined;
  #known: Known = { held: new Set() };
  #newestKey: string | undefined;
  readonly #toPickFrom: Wanted[] = [];
  readonly #failures: DiveStreamError[] = [];
  #failuresInARow = 0;

  constructor(wire: Wire, request: DownloadRequest, emit: Job['emit']) {
    this.model = request.model;
    this.progress = Progress.bar(emit);
    this.emit = emit;
    this.#wire = wire;
    this.#request = request;
  }

  /** Tells the caller which device this is, and learns which of its dives the caller has. */
  *identify(device: DeviceInfo): Script {
    this.#device = device;
    this.emit({ type: 'devinfo', ...device });
    if (!this.model.driver.knows(device.model)) {
      this.#wire.warn('unknown-device', `The model number ${device.model} is not known; going on as for its family`);
    }
    const { fingerprint, checkpoint } = (this.#known = yield* step(this.#request.known(device)));
    if (fingerprint) this.#wire.note({ type: 'fingerprint', data: fingerprint });
    if (checkpoint) this.#wire.note({ type: 'checkpoint', key: checkpoint });
  }

  /** For a device whose clock has no epoch: pairs its ticks with the host's time, for the records that follow. */
  clockReads(deviceTime: number, hostTime: number = this.#wire.hostTime): void {
    this.#clock = { deviceTime, hostTime };
    this.emit({ type: 'clock', ...this.#clock });
  }

  /** Whether every dive will be fetched, as in a first download, so that nothing is saved by looking at one first. */
  get wantsAll(): boolean {
    const { fingerprint, checkpoint } = this.#known;
    const holdsAny = this.#holdsKeyFrom(`${this.model.family}-${this.#device!.serial}-`);
    return !(this.#request.pick || fingerprint || checkpoint || holdsAny);
  }

  /** Whether the caller has this dive and all older ones. Ask it of each dive, newest first, to stop listing early. */
  endsAt(dive: Identified): boolean {
    const key = this.#keyOf(dive);
    this.#newestKey ??= key;
    return this.isFingerprint(dive.fingerprint) || key === this.#known.checkpoint;
  }

  /** For an index that tells too little for a key: whether this dive's identity must be read before it is offered. */
  needsKeyOf(fingerprint: Uint8Array): boolean {
    const start = this.#keyStart(fingerprint);
    return this.#holdsKeyFrom(start) || this.#request.pick !== undefined || !!this.#known.checkpoint?.startsWith(start);
  }

  /** For an index that comes whole, where stopping at a checkpoint would save nothing. */
  isFingerprint(fingerprint: Uint8Array): boolean {
    const given = this.#known.fingerprint;
    if (!given || given.length === fingerprint.length) return given !== undefined && sameBytes(given, fingerprint);
    throw new DiveStreamError(
      'invalid-argument',
      `The fingerprint has ${given.length} bytes, but those of this device have ${fingerprint.length}`,
      { hint: 'Use the fingerprint of a dive from this device.' },
    );
  }

  /** Of such an index, newest first, the dives ahead of the caller's fingerprint. */
  newerThanFingerprint<T extends Pick<Entry, 'fingerprint'>>(dives: readonly T[]): readonly T[] {
    const known = dives.findIndex(({ fingerprint }) => this.isFingerprint(fingerprint));
    return known < 0 ? dives : dives.slice(0, known);
  }

  /**
   * For a device that sends the dives after a given one, oldest first: the fingerprint of the newest dive that the
   * caller has along with all before it.
   */
  resumeAfter(): Uint8Array | undefined {
    const { fingerprint, checkpoint } = this.#known;
    this.#newestKey ??= checkpoint;
    return fingerprint ?? (checkpoint === undefined ? undefined : fromHex(checkpoint.split('-')[2] ?? ''));
  }

  /** For the same: this dive has been offered, as have all older ones, so a later download can resume after it. */
  passed(dive: Identified): void {
    this.#newestKey = this.#keyOf(dive);
    this.#checkpoint(false);
  }

  /** Fetches those of an index's entries that the caller wants. */
  *offerAll(entries: readonly Entry[], progress: Progress): Script {
    const wanted = entries.flatMap((entry) => this.#wanted(entry));
    if (this.#request.pick) this.#toPickFrom.push(...wanted);
    else yield* this.#fetchAll(wanted, progress);
  }

  /** The same, for a device that reveals its dives one by one. */
  *offer(entry: Entry, progress: Progress): Script {
    yield* this.offerAll([entry], progress);
  }

  /** Reports a dive that the device lists and no longer has. */
  skip(reason: string): void {
    this.#wire.warn('skipped', reason);
  }

  /** Reports dives that the device may have and that did not come. The others are fetched, then the download fails. */
  miss(what: string, cause: DiveStreamError): void {
    this.skip(`${what} could not be read: ${cause.message}`);
    this.#failures.push(cause);
  }

  /** Runs a part of the script that concerns one dive. Its failure is that dive's alone, if the device still answers. */
  *attempt<T>(what: string, work: Observable<T>): Script<T | undefined> {
    try {
      const result = yield* step(work);
      this.#failuresInARow = 0;
      return result;
    } catch (error) {
      if (this.#wire.broken || !hasCode(error, 'timeout', 'protocol', 'unsupported', 'data-format')) throw error;
      if (++this.#failuresInARow >= MAX_FAILURES_IN_A_ROW || !(yield* this.#regainStep())) throw error;
      this.miss(what, error);
      return undefined;
    }
  }

  *finish(): Script {
    if (this.#request.pick) yield* this.#fetchPicked(this.#request.pick);
    const [cause] = this.#failures;
    if (cause) {
      const count = this.#failures.length;
      const message = `The download is incomplete, with ${count} ${count === 1 ? 'gap' : 'gaps'}: ${cause.message}`;
      throw cause.reworded(message, 'The other dives have arrived. Download again to try for the rest.');
    }
    this.#checkpoint(true);
    this.progress.finish();
  }

  #checkpoint(isComplete: boolean): void {
    if (this.#request.pick || this.#known.fingerprint || this.#failures.length > 0) return;
    this.emit({ type: 'checkpoint', key: this.#newestKey, isComplete });
  }

  #keyOf({ fingerprint, identity = fingerprint }: Identified): string {
    return this.#keyStart(fingerprint) + toHex(crc32le.of(identity));
  }

  #holdsKeyFrom(start: string): boolean {
    const key = [...this.#known.held].find((each) => each.startsWith(start));
    // A replay must go the same way, even if that dive is no longer on the device.
    if (key) this.#wire.note({ type: 'not-wanted', key });
    return key !== undefined;
  }

  #keyStart(fingerprint: Uint8Array): string {
    return `${this.model.family}-${this.#device!.serial}-${toHex(fingerprint)}-`;
  }

  #wanted(entry: Entry): Wanted[] {
    const { fingerprint, number, size } = entry;
    const key = this.#keyOf(entry);
    if (!this.#known.held.has(key)) return [{ entry, listed: { key, fingerprint: toHex(fingerprint), number, size } }];
    this.#wire.note({ type: 'not-wanted', key });
    return [];
  }

  *#fetchPicked(pick: NonNullable<DownloadRequest['pick']>): Script {
    const dives = this.#toPickFrom.map(({ listed }) => listed);
    const picked = yield* step(pick(this.model.driver.backend.isOldestFirst ? dives.reverse() : dives));
    const keys = new Set(picked.map(({ key }) => key));
    for (const { listed } of this.#toPickFrom) {
      if (!keys.has(listed.key)) this.#wire.note({ type: 'not-wanted', key: listed.key });
    }
    yield* this.#fetchAll(
      this.#toPickFrom.filter(({ listed }) => keys.has(listed.key)),
      this.progress.rest(),
    );
  }

  *#fetchAll(wanted: readonly Wanted[], progress: Progress): Script {
    const weightOf = ({ entry }: Wanted): number => entry.size ?? 1;
    const total = wanted.reduce((sum, dive) => sum + weightOf(dive), 0);
    let done = 0;
    for (const dive of wanted) {
      const share = progress.part(done, (done += weightOf(dive)), total);
      const fetching = defer(() => {
        checkRecordSize(dive.entry.size ?? 0);
        return dive.entry.fetch(share);
      });
      const data = yield* this.attempt(`Dive ${dive.listed.number ?? dive.listed.fingerprint}`, fetching);
      share.finish();
      if (data) this.emit({ type: 'record', record: this.#record(dive, data) });
    }
  }

  *#regainStep(): Script<boolean> {
    for (let tries = 2; tries > 0; tries--) {
      try {
        yield* step(resync(this.#wire));
        return true;
      } catch (error) {
        if (!isRetryable(error)) throw error;
      }
    }
    return false;
  }

  #record({ entry, listed: { fingerprint } }: Wanted, data: Uint8Array): DiveRecord {
    const key = this.#keyOf({ ...entry, identity: entry.identity ?? entry.identityIn?.(data) });
    const { model, serial, firmware } = this.#device!;
    const downloadedAt = new Date(this.#wire.scheduler.now()).toISOString();
    const clock = this.#clock && { clock: this.#clock };
    return { family: this.model.family, model, serial, firmware, fingerprint, key, ...clock, downloadedAt, data };
  }
}

/** Makes a backend's `download` of a script that finds the dives and offers them to the job. */
export function downloading(script: (wire: Wire, job: Job) => Script): Backend['download'] {
  return (wire, request) =>
    steps<JobEvent>(function* (emit) {
      const job = new Job(wire, request, emit);
      job.progress.report(0, 1);
      yield* script(wire, job);
      yield* job.finish();
    });
}

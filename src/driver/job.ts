import { of, type Observable } from 'rxjs';
import type { DiveRecord } from '../dives/record.js';
import { toHex } from '../streams/bytes/bytes.js';
import { DiveStreamError, hasCode } from '../streams/errors.js';
import type { ClockPair, DeviceEvent, DeviceInfo } from '../streams/events.js';
import { isRetryable, resync } from '../streams/recovery/resync.js';
import { Progress } from '../streams/scripts/progress.js';
import { step, type Script } from '../streams/scripts/steps.js';
import type { Wire } from '../streams/wire/wire.js';
import type { DownloadRequest, JobEvent } from './download-request.js';
import type { Entry } from './entry.js';
import type { Model } from './family.js';
import { Holdings } from './holdings.js';
import { readKey } from './key.js';

/** One download, as a backend's script sees it. The script tells it about the device, and about what it cannot read. */
export interface Job {
  /** The model that the caller named. */
  readonly model: Model;
  readonly progress: Progress;
  /**
   * Which dives the caller wants, once the device is identified: `all`, those `newer` than a fingerprint, or only `some`.
   * It is for choosing the cheapest order of reading. Which dives are fetched is the engine's business.
   */
  readonly demand: 'all' | 'newer' | 'some';
  readonly emit: (event: DeviceEvent) => void;
  /** Says which device this is. It must come before the first entry. */
  identify(device: DeviceInfo): Script;
  /** For a device that must be asked before it tells which it is: the mark of the one that the caller expects. It is a guess. */
  likelyMark(): Script<Uint8Array | undefined>;
  /** For a device whose clock has no epoch: pairs its ticks with the host's time, for the records that follow. */
  clockReads(deviceTime: number, hostTime?: number): void;
  /** Runs a part of the script that concerns one dive. Its failure is that dive's alone, if the device still answers. */
  attempt<T>(what: string, work: Observable<T>): Script<T | undefined>;
  /** Reports a dive that the device lists and no longer has. */
  skip(reason: string): void;
  /** Reports dives that the device may have and that did not come. The others are fetched, then the download fails. */
  miss(what: string, cause: DiveStreamError): void;
  /** Says that the list may go on past where it seemed to end. The download succeeds, but is not recorded as complete. */
  doubtEnd(): void;
}

/** After this many dives in a row have failed, the trouble is not with the dives. */
const MAX_FAILURES_IN_A_ROW = 8;

/** How sure it is that every dive has been dealt with. */
type Coverage =
  | 'whole'
  /** The device refused a dive. It is complete as far as it can be, but the next download must ask again. */
  | 'but-for-refusals'
  | 'in-doubt';

/** The engine's side of a `Job`: it keeps one dive's trouble from the others, and makes the records and checkpoints. */
export class RunningJob implements Job {
  readonly model: Model;
  readonly progress: Progress;
  readonly emit: (event: JobEvent) => void;
  /** The key behind which the caller will have every dive, if all goes well. */
  newestKey: string | undefined;
  /** Whether the caller has any dive of this device, from this download or an earlier one. */
  hasAnyDive = false;

  readonly #wire: Wire;
  readonly #request: DownloadRequest;
  #identified: { device: DeviceInfo; holdings: Holdings } | undefined;
  #clock: ClockPair | undefined;
  readonly #failures: DiveStreamError[] = [];
  #refusal: DiveStreamError | undefined;
  #failuresInARow = 0;
  #coverage: Coverage = 'whole';

  constructor(wire: Wire, request: DownloadRequest, emit: RunningJob['emit']) {
    this.model = request.model;
    this.progress = Progress.bar(emit);
    this.emit = emit;
    this.#wire = wire;
    this.#request = request;
  }

  get holdings(): Holdings {
    if (this.#identified) return this.#identified.holdings;
    throw new DiveStreamError(
      'invalid-argument',
      `The ${this.model.family} backend must call job.identify before its dives`,
    );
  }

  get demand(): Job['demand'] {
    const { hasAny, checkpoint, fingerprint } = this.holdings;
    if (hasAny || checkpoint || this.#request.pick) return 'some';
    return fingerprint ? 'newer' : 'all';
  }

  *identify(device: DeviceInfo): Script {
    this.emit({ type: 'devinfo', ...device });
    if (!this.model.driver.knows(device.model)) {
      this.#wire.warn('unknown-device', `The model number ${device.model} is not known; going on as for its family`);
    }
    const known = yield* step(this.#request.known(device));
    const holdings = new Holdings(this.#wire, { family: this.model.family, serial: device.serial }, known);
    this.#identified = { device, holdings };
  }

  *likelyMark(): Script<Uint8Array | undefined> {
    const key = yield* step(this.#request.likelyCheckpoint?.() ?? of(undefined));
    if (key) this.#wire.note({ type: 'likely-checkpoint', key });
    return readKey(key ?? '')?.fingerprint;
  }

  clockReads(deviceTime: number, hostTime: number = this.#wire.hostTime): void {
    this.#clock = { deviceTime, hostTime };
    this.emit({ type: 'clock', ...this.#clock });
  }

  skip(reason: string): void {
    this.#wire.warn('skipped', reason);
  }

  miss(what: string, cause: DiveStreamError): void {
    this.skip(`${what} could not be read: ${cause.message}`);
    this.#failures.push(cause);
  }

  doubtEnd(): void {
    this.#coverage = 'in-doubt';
  }

  /** `onRefusal` takes the place of `miss` for an `unsupported` error. */
  *attempt<T>(
    what: string,
    work: Observable<T>,
    onRefusal?: (refusal: DiveStreamError) => void,
  ): Script<T | undefined> {
    try {
      const result = yield* step(work);
      this.#failuresInARow = 0;
      return result;
    } catch (error) {
      if (this.#wire.broken || !hasCode(error, 'timeout', 'protocol', 'unsupported', 'data-format')) throw error;
      if (++this.#failuresInARow >= MAX_FAILURES_IN_A_ROW || !(yield* this.#regainStep())) throw error;
      if (onRefusal && error.code === 'unsupported') onRefusal(error);
      else this.miss(what, error);
      return undefined;
    }
  }

  /** Fetches one dive, and emits its record. */
  *deliver(entry: Entry, fetching: Observable<Uint8Array>, progress: Progress): Script {
    const name = entry.number ?? toHex(entry.fingerprint);
    const data = yield* this.attempt(`Dive ${name}`, fetching, (refusal) => {
      this.skip(`The device will not give dive ${name}: ${refusal.message}`);
      this.#refusal ??= refusal;
      if (this.#coverage === 'whole') this.#coverage = 'but-for-refusals';
    });
    progress.finish();
    if (!data) return;
    this.hasAnyDive = true;
    const record = this.#record(entry, data);
    // A costly identity is known only now.
    if (this.newestKey === this.holdings.keyOf(entry)) this.newestKey = record.key;
    this.emit({ type: 'record', record });
  }

  /** Tells the caller how far it has every dive, if that is known. */
  checkpoint(isAtEnd: boolean): void {
    if (this.#request.pick || this.#identified?.holdings.fingerprint || this.#failures.length > 0) return;
    const key = this.#coverage === 'whole' ? this.newestKey : undefined;
    this.emit({ type: 'checkpoint', key, isComplete: isAtEnd && this.#coverage !== 'in-doubt' });
  }

  finish(): void {
    // A device that refuses all its dives is more likely another model than the owner of so many odd ones.
    const cause = this.#failures[0] ?? (this.hasAnyDive ? undefined : this.#refusal);
    if (cause) throw this.#incomplete(cause);
    this.checkpoint(true);
    this.progress.finish();
  }

  #incomplete(cause: DiveStreamError): DiveStreamError {
    const count = Math.max(1, this.#failures.length);
    const soFar = this.hasAnyDive ? 'The other dives have arrived.' : 'No dive has arrived. Check the model.';
    const advice = isRetryable(cause)
      ? 'Download again to try for the rest.'
      : "If another download ends the same way, the cause lies in the device's memory.";
    const message = `The download is incomplete, with ${count} ${count === 1 ? 'gap' : 'gaps'}: ${cause.message}`;
    return cause.reworded(message, `${soFar} ${advice}`);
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

  #record({ fingerprint, identity, costlyIdentity }: Entry, data: Uint8Array): DiveRecord {
    const { device, holdings } = this.#identified!;
    return {
      family: this.model.family,
      model: device.model,
      serial: device.serial,
      firmware: device.firmware,
      fingerprint: toHex(fingerprint),
      key: holdings.keyOf({ fingerprint, identity: identity ?? costlyIdentity?.inRecord(data) }),
      ...(this.#clock && { clock: this.#clock }),
      downloadedAt: new Date(this.#wire.scheduler.now()).toISOString(),
      data,
    };
  }
}

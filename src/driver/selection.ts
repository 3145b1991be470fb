import { defer } from 'rxjs';
import { checkRecordSize } from '../dives/limits.js';
import { toHex } from '../streams/bytes/bytes.js';
import { hasCode } from '../streams/errors.js';
import type { Progress } from '../streams/scripts/progress.js';
import { step, type Script } from '../streams/scripts/steps.js';
import type { Wire } from '../streams/wire/wire.js';
import type { DownloadRequest, ListedDive } from './download-request.js';
import type { Entry } from './entry.js';
import type { RunningJob } from './job.js';

/** A date that cannot be read is no reason to keep a dive off the list. */
function startOf({ start }: Entry): ListedDive['start'] {
  try {
    return start?.();
  } catch (error) {
    if (hasCode(error, 'data-format')) return undefined;
    throw error;
  }
}

/** Of the dives that a backend finds, fetches those that the caller lacks: at once, or at the end if the caller picks. */
export class Selection {
  readonly #wire: Wire;
  readonly #job: RunningJob;
  readonly #pick: DownloadRequest['pick'];
  readonly #toPickFrom: Entry[] = [];

  constructor(wire: Wire, job: RunningJob, pick: DownloadRequest['pick']) {
    this.#wire = wire;
    this.#job = job;
    this.#pick = pick;
  }

  /** The entry with its identity, if a whole key will be needed. Gives nothing if that cannot be read. */
  *identified(entry: Entry): Script<Entry | undefined> {
    const { identity, costlyIdentity, fingerprint, number } = entry;
    if (identity || !costlyIdentity || !(this.#job.holdings.mayHave(fingerprint) || this.#pick)) return entry;
    const read = yield* this.#job.attempt(`Dive ${number ?? toHex(fingerprint)}`, costlyIdentity.read);
    return read && { ...entry, identity: read };
  }

  *offer(entries: readonly Entry[], progress: Progress): Script {
    const { holdings } = this.#job;
    const wanted = entries.filter((entry) => !holdings.has(holdings.keyOf(entry)));
    this.#job.hasAnyDive ||= wanted.length < entries.length;
    if (!this.#pick) return yield* this.#fetch(wanted, progress);
    for (const entry of wanted) this.#toPickFrom.push(entry);
  }

  *fetchPicked(isOldestFirst: boolean): Script {
    if (!this.#pick) return;
    const listed = this.#toPickFrom.map((entry) => this.#listed(entry));
    const picked = yield* step(this.#pick(isOldestFirst ? [...listed].reverse() : [...listed]));
    const keys = new Set(picked.map(({ key }) => key));
    for (const { key } of listed) if (!keys.has(key)) this.#wire.note({ type: 'not-wanted', key });
    yield* this.#fetch(
      this.#toPickFrom.filter((_, index) => keys.has(listed[index]!.key)),
      this.#job.progress.rest(),
    );
  }

  #listed(entry: Entry): ListedDive {
    const { fingerprint, number, size } = entry;
    const start = startOf(entry);
    return {
      key: this.#job.holdings.keyOf(entry),
      fingerprint: toHex(fingerprint),
      number,
      size,
      ...(start && { start }),
    };
  }

  *#fetch(entries: readonly Entry[], progress: Progress): Script {
    const total = entries.reduce((sum, { size = 1 }) => sum + size, 0);
    let done = 0;
    for (const entry of entries) {
      const share = progress.part(done, (done += entry.size ?? 1), total);
      const fetching = defer(() => {
        checkRecordSize(entry.size ?? 0);
        return entry.fetch(share);
      });
      yield* this.#job.deliver(entry, fetching, share);
    }
  }
}

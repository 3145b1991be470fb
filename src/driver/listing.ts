// The ways in which a device lists its dives. A backend names its way, and yields the entries that it finds.
import { ignoreElements, isObservable, of, tap, type Observable } from 'rxjs';
import type { DiveRecord } from '../dives/record.js';
import type { DeviceEvent } from '../streams/events.js';
import type { Model } from './family.js';
import { Progress } from '../streams/scripts/progress.js';
import { step, steps, type Script } from '../streams/scripts/steps.js';
import type { Wire } from '../streams/wire/wire.js';
import type { DownloadRequest, JobEvent } from './download-request.js';
import type { Entry } from './entry.js';
import { RunningJob, type Job } from './job.js';
import { readKey } from './key.js';
import { Selection } from './selection.js';

/** One entry, or all that one reading has shown. Several are taken one at a time, and only as far as they are needed. */
type Found = Entry | Iterable<Entry>;

/** A script that also yields the dives that it finds. It goes on once the engine has dealt with them. */
export type Walk<Result = void, Besides = never> = Generator<Observable<unknown> | Found | Besides, Result, unknown>;

/** A backend's `download`, as `wholeIndex`, `newestFirst` and `oldestFirst` make it. */
export interface Listing {
  readonly isOldestFirst: boolean;
  /** @internal */
  run(wire: Wire, request: DownloadRequest): Observable<JobEvent>;
}

/** @internal */
export function listing(
  isOldestFirst: boolean,
  work: (wire: Wire, job: RunningJob, selection: Selection) => Script,
): Listing {
  const run: Listing['run'] = (wire, request) =>
    steps<JobEvent>(function* (emit) {
      const job = new RunningJob(wire, request, emit);
      const selection = new Selection(wire, job, request.pick);
      job.progress.report(0, 1);
      yield* work(wire, job, selection);
      yield* selection.fetchPicked(isOldestFirst);
      job.finish();
    });
  return { isOldestFirst, run };
}

/** Runs a walk's steps, and hands all else that it yields to `take`, which says whether to go on. */
function* following<Besides>(walk: Walk<void, Besides>, take: (found: Found | Besides) => Script<boolean>): Script {
  function* resumedAfter(source: Observable<unknown>): Script<ReturnType<typeof walk.next>> {
    let value: unknown;
    try {
      value = yield source;
    } catch (error) {
      return walk.throw(error);
    }
    return walk.next(value);
  }
  try {
    for (let next = walk.next(); !next.done;) {
      if (isObservable(next.value)) next = yield* resumedAfter(next.value);
      else if (yield* take(next.value)) next = walk.next();
      else return;
    }
  } finally {
    walk.return();
  }
}

const entriesOf = (found: Found): Iterable<Entry> => (Symbol.iterator in found ? found : [found]);

interface Sifted {
  entries: Entry[];
  /** Whether the caller has all the dives that are older than these. */
  isEnd: boolean;
}

/** Newest first, the entries down to the caller's fingerprint, and in a walk that `marks` its place, down to its checkpoint. */
function* sifted(job: RunningJob, selection: Selection, found: Found, marks: boolean): Script<Sifted> {
  const { holdings } = job;
  const entries: Entry[] = [];
  let isEnd = false;
  for (const listed of entriesOf(found)) {
    if (holdings.isFingerprint(listed.fingerprint)) {
      job.hasAnyDive = true;
      return { entries, isEnd: true };
    }
    const entry = yield* selection.identified(listed);
    if (!entry) continue;
    const key = marks ? holdings.keyOf(entry) : undefined;
    job.newestKey ??= key;
    if (key === undefined || key !== holdings.checkpoint) entries.push(entry);
    else {
      isEnd = job.hasAnyDive = true;
      // What has been read anyway is looked at, since a dive may have been restored. But that takes the held keys.
      if (!holdings.has(key)) break;
    }
  }
  return { entries, isEnd };
}

/**
 * For a device that gives its whole index, or its whole memory, at once. The script yields all the entries together,
 * newest first. Stopping early would save nothing here, so there is no checkpoint.
 */
export const wholeIndex = (script: (wire: Wire, job: Job) => Walk): Listing =>
  listing(false, (wire, job, selection) =>
    following(script(wire, job), function* (found) {
      const { entries } = yield* sifted(job, selection, found, false);
      yield* selection.offer(entries, job.progress.rest());
      return true;
    }),
  );

export interface NewestFirstOptions {
  /** Whether the dives are fetched only when the list is over. By default each is fetched as it is found. */
  listsFirst?: boolean;
}

/**
 * For a device that reveals its dives one by one or page by page, from the newest back. The script yields each entry or
 * page, and is stopped at the caller's fingerprint or checkpoint.
 */
export const newestFirst = (script: (wire: Wire, job: Job) => Walk, { listsFirst }: NewestFirstOptions = {}): Listing =>
  listing(false, function* (wire, job, selection) {
    const listed: Entry[] = [];
    yield* following(script(wire, job), function* (found) {
      const { entries, isEnd } = yield* sifted(job, selection, found, true);
      for (const entry of entries) {
        if (listsFirst) listed.push(entry);
        else yield* selection.offer([entry], entry.progress ?? Progress.hidden);
      }
      return !isEnd;
    });
    if (listed.length > 0) yield* selection.offer(listed, job.progress.rest());
  });

/** Where the caller's dives end. With neither, it wants them all. */
export interface Since {
  fingerprint?: Uint8Array;
  /** What an earlier download yielded as `passed`. */
  mark?: Uint8Array;
}

/** The script has yielded every dive up to here. The bytes are its own, and come back as the `mark` of a later download. */
export interface Passed {
  passed: Uint8Array;
}

/**
 * For a device that sends the dives after a given time, from the oldest on. Once it has identified the device, the script
 * asks `since` where to begin, with the size that the device's fingerprints have.
 */
export const oldestFirst = (
  script: (wire: Wire, job: Job, since: (fingerprintSize: number) => Since) => Walk<void, Passed>,
): Listing =>
  listing(true, (wire, job, selection) => {
    const since = (fingerprintSize: number): Since => {
      const { fingerprint, checkpoint } = job.holdings;
      job.holdings.requireFingerprintOf(fingerprintSize);
      job.newestKey ??= checkpoint;
      job.hasAnyDive ||= Boolean(fingerprint ?? checkpoint);
      return fingerprint ? { fingerprint } : { mark: readKey(checkpoint ?? '')?.fingerprint };
    };
    return following(script(wire, job, since), function* (found) {
      if (!('passed' in found)) yield* selection.offer([...entriesOf(found)], Progress.hidden);
      else {
        job.newestKey = job.holdings.keyOf({ fingerprint: found.passed });
        job.checkpoint(false);
      }
      return true;
    });
  });

/** Every record that a listing finds, for a function of one family. */
export function* recordsOf(
  dives: Listing,
  wire: Wire,
  model: Model,
  emit: (event: DeviceEvent) => void,
): Script<DiveRecord[]> {
  const records: DiveRecord[] = [];
  const collect = (event: JobEvent): void => {
    if (event.type === 'record') records.push(event.record);
    else if (event.type !== 'checkpoint') emit(event);
  };
  yield* step(
    dives.run(wire, { model, known: () => of({ held: new Set<string>() }) }).pipe(tap(collect), ignoreElements()),
  );
  return records;
}

// The ways of asking where to stop, for the families that do not declare their listing yet.
import { fromHex } from '../streams/bytes/bytes.js';
import type { Progress } from '../streams/scripts/progress.js';
import type { Script } from '../streams/scripts/steps.js';
import type { Wire } from '../streams/wire/wire.js';
import type { Entry } from './entry.js';
import type { Job } from './job.js';
import { listing, type Listing } from './listing.js';

type Identified = Pick<Entry, 'fingerprint' | 'identity'>;

declare module './job.js' {
  interface Job {
    wantsAll: boolean;
    endsAt(dive: Identified): boolean;
    needsKeyOf(fingerprint: Uint8Array): boolean;
    isFingerprint(fingerprint: Uint8Array): boolean;
    newerThanFingerprint<T extends Pick<Entry, 'fingerprint'>>(dives: readonly T[]): readonly T[];
    resumeAfter(): Uint8Array | undefined;
    passed(dive: Identified): void;
    offerAll(entries: readonly Entry[], progress: Progress): Script;
    offer(entry: Entry, progress: Progress): Script;
  }
  interface RunningJob extends Pick<
    Job,
    | 'wantsAll'
    | 'endsAt'
    | 'needsKeyOf'
    | 'isFingerprint'
    | 'newerThanFingerprint'
    | 'resumeAfter'
    | 'passed'
    | 'offerAll'
    | 'offer'
  > {}
}

export const downloading = (script: (wire: Wire, job: Job) => Script, isOldestFirst = false): Listing => ({
  isOldestFirst,
  run: (outer, request) =>
    listing(isOldestFirst, (wire, job, selection) => {
      Object.defineProperty(job, 'wantsAll', { get: () => job.demand === 'all' });
      job.isFingerprint = (fingerprint) => job.holdings.isFingerprint(fingerprint);
      job.endsAt = (dive) => {
        const key = job.holdings.keyOf(dive);
        job.newestKey ??= key;
        return job.isFingerprint(dive.fingerprint) || key === job.holdings.checkpoint;
      };
      job.needsKeyOf = (fingerprint) => job.holdings.mayHave(fingerprint) || request.pick !== undefined;
      job.newerThanFingerprint = (dives) => {
        const known = dives.findIndex(({ fingerprint }) => job.isFingerprint(fingerprint));
        return known < 0 ? dives : dives.slice(0, known);
      };
      job.resumeAfter = () => {
        const { fingerprint, checkpoint } = job.holdings;
        job.newestKey ??= checkpoint;
        return fingerprint ?? (checkpoint === undefined ? undefined : fromHex(checkpoint.split('-')[2] ?? ''));
      };
      job.passed = (dive) => {
        job.newestKey = job.holdings.keyOf(dive);
        job.checkpoint(false);
      };
      job.offerAll = (entries, progress) => selection.offer(entries, progress);
      job.offer = (entry, progress) => selection.offer([entry], progress);
      return script(wire, job);
    }).run(outer, request),
});

// What a caller asks of a download, and what it is told.
import type { Observable } from 'rxjs';
import type { StartTime } from '../dives/dive.js';
import type { DiveRecord } from '../dives/record.js';
import type { DeviceEvent, DeviceInfo } from '../streams/events.js';
import type { Model } from './family.js';

/** A dive that a device lists, before it is fetched. */
export interface ListedDive {
  key: string;
  fingerprint: string;
  /** The device's own count, where its index has one. */
  number?: number;
  /** About how many bytes it has, where the index tells. */
  size?: number;
  /** When it began, where the index tells. */
  start?: StartTime;
}

/** What the caller has of a device's dives. */
export interface Known {
  held: ReadonlySet<string>;
  fingerprint?: Uint8Array;
  checkpoint?: string;
}

export interface DownloadRequest {
  model: Model;
  known(device: DeviceInfo): Observable<Known>;
  likelyCheckpoint?(): Observable<string | undefined>;
  pick?: (dives: ListedDive[]) => Observable<readonly Pick<ListedDive, 'key'>[]>;
}

export interface RecordEvent {
  type: 'record';
  record: DiveRecord;
}

/** The caller has this dive and all older ones, once it has the records that came before this event. */
export interface CheckpointEvent {
  type: 'checkpoint';
  key: string | undefined;
  /** There are no newer ones. */
  isComplete: boolean;
}

export type JobEvent = DeviceEvent | RecordEvent | CheckpointEvent;

import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DiveStreamError } from '../../streams/errors.js';
import { clearAbandoned, onFile, readFileUpTo, readJson, writeAtomically } from '../../files.js';
import type { DiveRecord } from '../record.js';
import { isOtherFile } from './other-files.js';
import { decodeRecord, devicePrefix, encodeRecord, fileNameOf, MAX_FILE_SIZE, type DeviceId } from './record-file.js';

export type LogbookEntry = { file: string } & (
  { record: DiveRecord; error?: undefined } | { record?: undefined; error: DiveStreamError }
);

/** How the last download from a device went. It only saves time: without it no dive is lost. */
export interface SyncState {
  /** Whether the last download that was begun ran to its end. */
  isFinished: boolean;
  /** The last that a download gave, with the keys that were held then. */
  checkpoint?: string;
  keys: string[];
}

const STATE_FOLDER = '.sync';
const STATE_VERSION = 1;

/** A folder with one file per dive record. Any number of devices and processes can share it. */
export class Logbook {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** @internal Makes the folder if need be, and clears away what a killed process left. */
  prepare(): void {
    const states = join(this.folder, STATE_FOLDER);
    onFile('use the logbook', this.folder, () => mkdirSync(states, { recursive: true }));
    [this.folder, states].forEach(clearAbandoned);
  }

  /** Stores a record, unless it is there and sound. When this returns, it is on the disk. */
  add(record: DiveRecord): void {
    const file = join(this.folder, fileNameOf(record));
    if (this.read(file).record) return;
    onFile('use the logbook', this.folder, () => mkdirSync(this.folder, { recursive: true }));
    writeAtomically(file, encodeRecord(record));
  }

  /** Reads the records one at a time: all, or those of one device. A damaged one gives an error in its place, and other files are passed over. */
  *entries(device?: DeviceId): Generator<LogbookEntry> {
    const prefix = device ? `${devicePrefix(device)}-` : '';
    for (const name of onFile('read the logbook', this.folder, () => readdirSync(this.folder)).sort()) {
      const plain = name.toLowerCase();
      if (!plain.startsWith(prefix) || !plain.endsWith('.json') || plain.startsWith('.')) continue;
      const entry = this.read(join(this.folder, name));
      if (entry.record || !isOtherFile(entry.file)) yield entry;
    }
  }

  /** @internal */
  read(file: string): LogbookEntry {
    try {
      return { file, record: decodeRecord(readFileUpTo(file, MAX_FILE_SIZE)) };
    } catch (error) {
      if (!(error instanceof DiveStreamError)) throw error;
      return {
        file,
        error: error.message.includes(file) ? error : error.reworded(`Cannot read ${file}: ${error.message}`),
      };
    }
  }

  /** Whether the last download from this device finished, and all that it left here is still sound. */
  isUpToDate(device: DeviceId): boolean {
    const held = new Set(Array.from(this.entries(device), ({ record }) => record?.key));
    const { isFinished, keys } = this.syncState(device);
    return isFinished && keys.every((key) => held.has(key));
  }

  /** @internal */
  syncState(device: DeviceId): SyncState {
    try {
      const { version, isFinished, checkpoint, keys } = readJson(this.#stateFile(device), MAX_FILE_SIZE);
      if (version === STATE_VERSION && Array.isArray(keys)) {
        return {
          isFinished: isFinished === true,
          checkpoint: typeof checkpoint === 'string' ? checkpoint : undefined,
          keys: keys.map(String),
        };
      }
    } catch {
      // Missing or damaged, which costs the next download only a longer look at the index.
    }
    return { isFinished: false, keys: [] };
  }

  /** @internal */
  saveSyncState(device: DeviceId, state: SyncState): void {
    writeAtomically(this.#stateFile(device), `${JSON.stringify({ version: STATE_VERSION, ...state })}\n`);
  }

  #stateFile(device: DeviceId): string {
    return join(this.folder, STATE_FOLDER, `${devicePrefix(device)}.state`);
  }
}

import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { clearAbandoned, onFile, readFileUpTo, systemCodeOf, writeAtomically } from '../../files.js';
import type { DiveRecord } from '../record.js';
import { isOtherFile } from './other-files.js';
import { encodeRecord, entryOf, fileNameOf, MAX_FILE_SIZE, recordNamesAmong } from './record-file.js';
import type { DeviceId, LogbookEntry, Sha256 } from './record-file.js';
import type { LogbookStorage } from './storage.js';
import { decodeState, isIntact, STATE_FOLDER, stateNameOf } from './sync-state.js';

/** Node's own is several times as fast as the portable one. */
const sha256: Sha256 = (text, data) => createHash('sha256').update(text).update(data).digest('hex');

/** A folder with one file per dive record. Any number of devices and processes can share it. */
export class Logbook implements LogbookStorage {
  readonly folder: string;

  /** @internal */
  readonly extras: LogbookStorage['extras'] = {
    prepare: () => this.#prepare(),
    pathOf: (name) => join(this.folder, name),
    isOtherFile: (name) => isOtherFile(join(this.folder, name)),
    sha256,
  };

  constructor(folder: string) {
    this.folder = folder;
  }

  names(): string[] {
    return onFile('read the logbook', this.folder, () => readdirSync(this.folder));
  }

  /** Gives nothing for a file that is not there. */
  load(name: string): Uint8Array | undefined {
    try {
      return readFileUpTo(join(this.folder, name), MAX_FILE_SIZE);
    } catch (error) {
      if (systemCodeOf((error as Error).cause ?? error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  /** When this returns, the text is on the disk. */
  save(name: string, text: string): void {
    const file = join(this.folder, name);
    onFile('use the logbook', this.folder, () => mkdirSync(dirname(file), { recursive: true }));
    writeAtomically(file, text);
  }

  /** Stores a record, unless it is there and sound. When this returns, it is on the disk. */
  add(record: DiveRecord): void {
    const name = fileNameOf(record, sha256);
    if (!this.read(join(this.folder, name)).record) this.save(name, encodeRecord(record, sha256));
  }

  /** Reads the records one at a time: all, or those of one device. A damaged one gives an error in its place, and other files are passed over. */
  *entries(device?: DeviceId): Generator<LogbookEntry> {
    for (const name of recordNamesAmong(this.names(), device)) {
      const entry = this.read(join(this.folder, name));
      if (entry.record || !isOtherFile(entry.file)) yield entry;
    }
  }

  /** @internal */
  read(file: string): LogbookEntry {
    return entryOf(file, () => readFileUpTo(file, MAX_FILE_SIZE), sha256);
  }

  /** Whether the last download from this device finished, and all that it left here is still sound. */
  isUpToDate(device: DeviceId): boolean {
    const held = new Set(Array.from(this.entries(device), ({ record }) => record?.key));
    const state = decodeState(() => this.load(stateNameOf(device)));
    return state.isFinished && isIntact(state, held);
  }

  /** Makes the folder if need be, and clears away what a killed process left. */
  #prepare(): void {
    const states = join(this.folder, STATE_FOLDER);
    onFile('use the logbook', this.folder, () => mkdirSync(states, { recursive: true }));
    [this.folder, states].forEach(clearAbandoned);
  }
}

import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onFile, readFileUpTo, writeAtomically } from '../files.js';
import type { DeviceInfo, DiveRecord, Model } from '../index.js';
import { uninterrupted } from './uninterrupted.js';

const LONGEST_FINGERPRINT = 4096;

/** dctool's cache: for each device a file that holds the fingerprint of its newest dive. */
export class FingerprintCache {
  readonly #folder: string;
  readonly #family: string;

  constructor(folder: string, { family }: Model) {
    this.#folder = folder;
    this.#family = family;
    onFile('use the cache', folder, () => mkdirSync(folder, { recursive: true }));
  }

  load(device: DeviceInfo): Uint8Array | undefined {
    const file = this.#fileOf(device.serial);
    return existsSync(file) ? readFileUpTo(file, LONGEST_FINGERPRINT) : undefined;
  }

  /** Only for a download that finished: the fingerprint hides every older dive. */
  save(newest: DiveRecord): void {
    uninterrupted(() => writeAtomically(this.#fileOf(newest.serial), Buffer.from(newest.fingerprint, 'hex')));
  }

  #fileOf(serial: number): string {
    return join(this.#folder, `${this.#family}-${serial.toString(16).toUpperCase().padStart(8, '0')}.bin`);
  }
}

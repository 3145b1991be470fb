import { sameBytes, toHex } from '../streams/bytes/bytes.js';
import { DiveStreamError } from '../streams/errors.js';
import type { Wire } from '../streams/wire/wire.js';
import type { Known } from './download-request.js';
import type { Entry } from './entry.js';
import { digestOf, readKey, writeKey, type DiveKey } from './key.js';

type Device = Pick<DiveKey, 'family' | 'serial'>;

/** What the caller has of one device's dives. Each answer that steers the download is noted, so that a replay goes the same way. */
export class Holdings {
  readonly fingerprint: Uint8Array | undefined;
  readonly checkpoint: string | undefined;

  readonly #wire: Wire;
  readonly #device: Device;
  readonly #held: ReadonlySet<string>;
  #keysByFingerprint: Map<string, string> | undefined;

  constructor(wire: Wire, device: Device, { held, fingerprint, checkpoint }: Known) {
    this.fingerprint = fingerprint;
    this.checkpoint = checkpoint;
    this.#wire = wire;
    this.#device = device;
    this.#held = held;
    if (fingerprint) wire.note({ type: 'fingerprint', data: fingerprint });
    if (checkpoint) wire.note({ type: 'checkpoint', key: checkpoint });
  }

  keyOf({ fingerprint, identity = fingerprint }: Pick<Entry, 'fingerprint' | 'identity'>): string {
    return writeKey({ ...this.#device, fingerprint, digest: digestOf(identity) });
  }

  has(key: string | undefined): boolean {
    if (key === undefined || !this.#held.has(key)) return false;
    this.#wire.note({ type: 'not-wanted', key });
    return true;
  }

  get hasAny(): boolean {
    const [key] = this.#ownKeys.values();
    return this.has(key);
  }

  /** Whether a dive with this fingerprint is held or is the checkpoint, so that its whole key is needed to tell. */
  mayHave(fingerprint: Uint8Array): boolean {
    const marked = readKey(this.checkpoint ?? '');
    return this.has(this.#ownKeys.get(toHex(fingerprint))) || (!!marked && sameBytes(marked.fingerprint, fingerprint));
  }

  isFingerprint(fingerprint: Uint8Array): boolean {
    this.requireFingerprintOf(fingerprint.length);
    return this.fingerprint !== undefined && sameBytes(this.fingerprint, fingerprint);
  }

  requireFingerprintOf(size: number): void {
    if (!this.fingerprint || this.fingerprint.length === size) return;
    throw new DiveStreamError(
      'invalid-argument',
      `The fingerprint has ${this.fingerprint.length} bytes, but those of this device have ${size}`,
      { hint: 'Use the fingerprint of a dive from this device.' },
    );
  }

  get #ownKeys(): Map<string, string> {
    const { family, serial } = this.#device;
    const entryFor = (text: string): [string, string][] => {
      const key = readKey(text);
      return key?.family === family && key.serial === serial ? [[toHex(key.fingerprint), text]] : [];
    };
    return (this.#keysByFingerprint ??= new Map([...this.#held].flatMap(entryFor)));
  }
}

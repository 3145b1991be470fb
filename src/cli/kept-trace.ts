import { mkdirSync, mkdtempSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { draftBeside } from '../files.js';
import { DiveStreamError } from '../index.js';

const OWNER_ONLY = 0o700;
/** Lines are joined in batches, which take far less memory than the pieces that they were made of. */
const BATCH_SIZE = 1000;
const TRAFFIC = /INFO: (Write|Read|Ioctl)/;

function tracesFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const folder = join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state'), 'divestream', 'traces');
  mkdirSync(folder, { recursive: true, mode: OWNER_ONLY });
  return folder;
}

const temporaryFolder = (): string => mkdtempSync(join(tmpdir(), 'divestream-'));

/** The user's own doing, which a trace would not explain. */
const isOfUser = (error: unknown): boolean =>
  error instanceof DiveStreamError &&
  (['cancelled', 'invalid-argument'].includes(error.code) || (error.cause as { code?: string })?.code === 'EPIPE');

/** A trace that stays in memory, and reaches the disk only if the work fails. */
export class KeptTrace {
  readonly #batches: Buffer[] = [];
  #lines: string[] = [];
  #hasTraffic = false;

  write(line: string): void {
    this.#hasTraffic ||= TRAFFIC.test(line);
    if (this.#lines.push(`${line}\n`) === BATCH_SIZE) this.#batches.push(Buffer.from(this.#lines.splice(0).join('')));
  }

  /** Saves the trace if it could explain the error, and gives the error with a hint that says where it is. */
  savedFor(error: unknown): unknown {
    const path = this.#hasTraffic && !isOfUser(error) ? this.#save() : undefined;
    if (path === undefined) return error;
    const known = error instanceof DiveStreamError ? error : new DiveStreamError('io', (error as Error).message);
    const hints = [
      known.hint,
      `The trace of this attempt is in ${path}`,
      'It helps with a bug report. It holds your dives, so share it only if others may see them.',
    ];
    return known.reworded(known.message, hints.filter(Boolean).join('\n'));
  }

  #save(): string | undefined {
    const name = `${new Date().toISOString().replace(/[-:]|\..*/g, '')}-${process.pid}.log`;
    for (const folder of [tracesFolder, temporaryFolder]) {
      try {
        const path = join(folder(), name);
        draftBeside(path, [...this.#batches, this.#lines.join('')]).putInPlace();
        return path;
      } catch {
        // The failure that the user needs to hear of is the first one.
      }
    }
    return undefined;
  }
}

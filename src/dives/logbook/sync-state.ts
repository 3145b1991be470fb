import { jsonIn } from '../json.js';
import { devicePrefix, type DeviceId } from './record-file.js';

/** How the last download from a device went. It only saves time: without it no dive is lost. */
export interface SyncState {
  /** Whether the last download that was begun ran to its end. */
  isFinished: boolean;
  /** The last that a download gave, with the keys that were held then. */
  checkpoint?: string;
  keys: string[];
}

export const STATE_FOLDER = '.sync';
const VERSION = 1;

export const NEVER_SYNCED: Readonly<SyncState> = { isFinished: false, keys: [] };

export const stateNameOf = (device: DeviceId): string => `${STATE_FOLDER}/${devicePrefix(device)}.state`;

export const encodeState = (state: SyncState): string => `${JSON.stringify({ version: VERSION, ...state })}\n`;

/** One that is missing or damaged costs the next download only a longer look at the index. */
export function decodeState(load: () => string | Uint8Array | undefined | null): SyncState {
  try {
    const { version, isFinished, checkpoint, keys } = jsonIn(load() ?? '', 'It');
    if (version !== VERSION || !Array.isArray(keys)) return NEVER_SYNCED;
    return {
      isFinished: isFinished === true,
      checkpoint: typeof checkpoint === 'string' ? checkpoint : undefined,
      keys: keys.map(String),
    };
  } catch {
    return NEVER_SYNCED;
  }
}

/** Whether no dive has gone from the logbook since. One that has may lie behind the checkpoint. */
export const isIntact = ({ keys }: SyncState, held: ReadonlySet<string | undefined>): boolean =>
  keys.every((key) => held.has(key));

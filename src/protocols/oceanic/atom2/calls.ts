import { map } from 'rxjs';
import { toAscii, type Call } from '../../../driver/index.js';
import { afterGreeting } from '../common/calling.js';
import { greet } from './backend.js';
import { readVersion, sendKeepAlive } from './protocol.js';

/** The 16 letters that name the model and its firmware, such as `OCEANVTX 1B 2048`. */
export const readVersionText: Call<string> = afterGreeting('atom2', greet, (wire) =>
  readVersion(wire).pipe(map(toAscii)),
);

/** Sends the command that keeps a device in its download mode. It succeeds if the device acknowledges it. */
export const keepAlive: Call<void> = afterGreeting('atom2', greet, sendKeepAlive);

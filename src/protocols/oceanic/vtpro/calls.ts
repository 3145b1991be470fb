import { map } from 'rxjs';
import { toAscii, type Call } from '../../../driver/index.js';
import { afterGreeting } from '../common/calling.js';
import { greet } from './backend.js';
import { modelNumbered } from './models.js';
import { readVersion, sendKeepAlive } from './protocol.js';

/** The 16 letters that name the model and its firmware, such as `VTPRO  r2A  256K`. The 500 AI has none. */
export const readVersionText: Call<string | undefined> = afterGreeting('vtpro', greet, (wire, { number }) =>
  readVersion(wire, modelNumbered(number)!).pipe(map((version) => toAscii(version) || undefined)),
);

/** Sends the command that keeps a device in its download mode. It succeeds if the device acknowledges it. */
export const keepAlive: Call<void> = afterGreeting('vtpro', greet, sendKeepAlive);

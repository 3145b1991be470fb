import type { Call } from '../../../driver/index.js';
import { readingVersion, resettingMaxDepth, type Version } from '../common/d9/calls.js';
import { D9 } from './protocol.js';

/** Gives the model number and the firmware version. */
export const readVersion: Call<Version> = readingVersion(D9);

/** Clears the greatest depth in the device's history. **This has not been tried on hardware.** */
export const resetMaxDepth: Call<void> = resettingMaxDepth(D9);

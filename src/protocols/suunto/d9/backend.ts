import type { Backend } from '../../../driver/index.js';
import { backendOf } from '../common/d9/backend.js';
import { D9, HINT } from './protocol.js';

export const backend: Backend = backendOf(D9, HINT);

import type { Backend } from '../../family.js';
import { backendOf } from '../d9-backend.js';
import { D9, HINT } from './protocol.js';

export const backend: Backend = backendOf(D9, HINT);

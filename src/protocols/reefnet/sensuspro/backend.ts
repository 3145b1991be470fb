import type { Backend } from '../../family.js';
import { oneTransferBackend } from '../one-transfer.js';
import { MARKS } from './parser.js';
import { TRANSFER } from './protocol.js';

export const backend: Backend = oneTransferBackend(TRANSFER, MARKS);

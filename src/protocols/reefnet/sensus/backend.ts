import type { Backend } from '../../../driver/index.js';
import { oneTransferBackend } from '../common/one-transfer.js';
import { MARKS } from './parser.js';
import { TRANSFER } from './protocol.js';

export const backend: Backend = oneTransferBackend(TRANSFER, MARKS);

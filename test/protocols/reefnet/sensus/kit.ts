import { readHandshake, sensus } from '../../../../src/protocols/reefnet/sensus/index.js';
import type { Kit } from '../../../support/kit.js';
import { handshakeCase, logOf, oneTransferCases } from '../common/kits.js';
import { sensusDive } from './builder.js';

const model = sensus.defaultModel;

export default {
  realData: 'none',
  sendsWholeMemory: true,
  hasChecksum: false,
  canDelete: false,
  alwaysDated: 'A start is a count of a clock that is never set, and every count gives a date.',
  build: logOf(sensusDive),
  cases: [...oneTransferCases(model, 28_000), handshakeCase(model, readHandshake, 10)],
} satisfies Kit;

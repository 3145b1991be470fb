import { readHandshake, sensuspro, writeInterval } from '../../../../src/protocols/reefnet/sensuspro/index.js';
import type { Call, Kit } from '../../../support/kit.js';
import { handshakeCase, logOf, oneTransferCases } from '../common/kits.js';
import { proDive } from './builder.js';

const model = sensuspro.defaultModel;

const interval: Call = {
  name: 'call',
  ours: (device, transport) => writeInterval(device, transport, 127),
  theirs: (reference) => reference.invoke('int reefnet_sensuspro_device_write_interval(void *, uint8_t)', 127),
};

export default {
  realData: 'none',
  sendsWholeMemory: true,
  hasChecksum: true,
  canDelete: false,
  alwaysDated: 'A start is a count of a clock that is never set, and every count gives a date.',
  build: logOf(proDive),
  cases: [
    ...oneTransferCases(model, 28_000),
    handshakeCase(model, readHandshake, 10),
    { name: 'interval', model, count: 0, operation: interval, isVariant: true },
  ],
} satisfies Kit;

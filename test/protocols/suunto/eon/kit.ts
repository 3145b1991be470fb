import { eon, writeInterval, writeName } from '../../../../src/protocols/suunto/eon/index.js';
import { fromAscii } from '../../../../src/streams/bytes/bytes.js';
import { range } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { buildDive } from './builder.js';

const [model, alpha, nitrox] = eon.models;
const exempt = { 'skips-held': 'It can only send its whole memory' };

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  sendsWholeMemory: true,
  build: (dice, { count, samples = 20 }) =>
    range(count)
      .map((index) => buildDive(dice, index, samples))
      .reverse(),
  cases: [
    { name: 'download', model, count: 3, isVariant: true, exempt },
    { name: 'to-fingerprint', model: alpha, count: 4, stopAt: 2 },
    { name: 'wrapped', model: nitrox, count: 16, options: { ringOffset: 0.9, serial: 987_654 } },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 20, samples: 120, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    {
      name: 'write-name',
      model,
      count: 0,
      operation: {
        name: 'call',
        ours: (device, transport) => writeName(device, transport, 'Reef 7'),
        theirs: (reference) =>
          reference.invoke('int suunto_eon_device_write_name(void *, void *, uint)', fromAscii('Reef 7'), 6),
      },
    },
    {
      name: 'write-interval',
      model,
      count: 0,
      operation: {
        name: 'call',
        ours: (device, transport) => writeInterval(device, transport, 30),
        theirs: (reference) => reference.invoke('int suunto_eon_device_write_interval(void *, uint8_t)', 30),
      },
    },
  ],
} satisfies Kit;

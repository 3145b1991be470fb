import {
  frog, readVersion, writeCustomText, showText
} from '../../../../src/protocols/heinrichs-weikamp/frog/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { textCall, versionCall } from '../common/calls.js';
import { frogDive } from './builder.js';

const model = frog.defaultModel;

export default {
  realData: 'none',
  hasChecksum: false,
  canDelete: true,
  build: (dice, { count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        frogDive(dice, {
          start: startOf(dice, index),
          number: index + 1,
          mode: index % 3,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { name: 'plain', model, count: 3, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1 },
    { name: 'every-mode', model, count: 15, options: { serial: 54_321 } },
    { name: 'no-first-gas', model, count: 3, traits: { firstGas: 0xff } },
    { name: 'empty', model, count: 0 },
    { name: 'all-slots-used', model, count: 260, samples: 1, overflows: true, options: { ringOffset: 0.3 } },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'version', model, count: 0, operation: versionCall(readVersion, 'hw_frog_device', 17) },
    { name: 'display', model, count: 0, operation: textCall(showText, 'hw_frog_device_display', 'Hello') },
    {
      name: 'custom-text',
      model,
      count: 0,
      operation: textCall(writeCustomText, 'hw_frog_device_customtext', 'Thirteen long'),
    },
  ],
} satisfies Kit;

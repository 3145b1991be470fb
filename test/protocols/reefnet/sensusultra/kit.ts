import * as ultra from '../../../../src/protocols/reefnet/sensusultra/index.js';
import { IDLE_TIME } from '../../../../src/testing/index.js';
import { Dice } from '../../../support/dice.js';
import type { Call, Case, Kit } from '../../../support/kit.js';
import { filling, handshakeCase, logOf, mountainLake } from '../common/kits.js';
import { ultraDive } from './builder.js';

const model = ultra.sensusultra.defaultModel;
export const userArea = new Dice('user area').bytes(16_384);
const unchecked = { readBack: false };

const call = (name: string, ours: Call['ours'], theirs: Call['theirs']): Case => ({
  name,
  model,
  count: 0,
  options: { userArea: userArea.toReversed() },
  operation: { name: 'call', ours, theirs },
});

/** In the order of the reference's enumeration. */
const SETTINGS = [
  ['interval', 300],
  ['threshold', 1200],
  ['endCount', 65_535],
  ['averaging', 4],
] as const;

export default {
  realData: 'a memory dump and its dives',
  hasChecksum: true,
  canDelete: false,
  alwaysDated: 'A start is a count of a clock that is never set, and every count gives a date.',
  build: logOf(ultraDive),
  cases: [
    {
      name: 'plain',
      model,
      count: 3,
      samples: 260,
      isVariant: true,
      exempt: { 'skips-held': 'Pages come only in order, so it takes a checkpoint to stop early.' },
    },
    { name: 'to-fingerprint', model, count: 4, samples: 140, stopAt: 1, isVariant: true },
    { name: 'many', model, count: 40, options: { serial: 54_321, firmware: 7 } },
    mountainLake(model),
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 12, samples: 200, options: { keptPages: 16 }, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    handshakeCase(model, ultra.readHandshake, 24),
    call('sense', ultra.readSensors, filling('reefnet_sensusultra_device_sense', 6)),
    call('read-user', ultra.readUserArea, filling('reefnet_sensusultra_device_read_user', userArea.length)),
    call(
      'write-user',
      (device, transport) => ultra.writeUserArea(device, transport, userArea, unchecked),
      (reference) =>
        reference.invoke('int reefnet_sensusultra_device_write_user(void *, void *, uint)', userArea, userArea.length),
    ),
    ...SETTINGS.map(([name, value], code) =>
      call(
        `write-${name}`,
        (device, transport) => ultra.writeParameter(device, transport, name, value, unchecked),
        (reference) =>
          reference.invoke('int reefnet_sensusultra_device_write_parameter(void *, int, uint)', code, value),
      ),
    ),
  ].map((each) => ({ ...each, idleTime: IDLE_TIME })),
} satisfies Kit;

import type { Model } from '../../../../src/index.js';
import { range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import type { Call, Case, Kit } from '../../../support/kit.js';

type Builder = (dice: Dice, timestamp: number, samples: number) => Uint8Array;

/** A dive a day, well before the emulator's time. */
export const logOf =
  (dive: Builder): Kit['build'] =>
  (dice, { count, samples = 20 }) =>
    range(count)
      .map((index) => dive(dice, 80_000_000 + index * 86_400 + dice.int(0, 9999), samples + dice.int(0, 6)))
      .reverse();

/** A call of the reference's that fills a buffer. */
export const filling =
  (name: string, size: number): Call['theirs'] =>
  (reference) => {
    const data = new Uint8Array(size);
    reference.invoke(`int ${name}(void *, void *, uint)`, data, size);
    return data;
  };

export const handshakeCase = (model: Model, ours: Call['ours'], size: number): Case => ({
  name: 'handshake',
  model,
  count: 0,
  departs: 'The reference has a handshake only after another operation',
  operation: {
    name: 'call',
    ours,
    theirs(reference) {
      reference.invoke('int dc_device_foreach(void *, void *, void *)', null, null);
      return filling(`reefnet_${model.family}_device_get_handshake`, size)(reference);
    },
  },
});

export const mountainLake = (model: Model): Case => ({
  name: 'mountain-lake',
  model,
  count: 3,
  parseOptions: { density: 998, surfacePressure: 0.78 },
});

const ONE_ANSWER = 'The whole memory comes in one answer.';

/** `samplesToFill` is how many samples the memory holds. */
export const oneTransferCases = (model: Model, samplesToFill: number): Case[] => [
  { name: 'plain', model, count: 3, isVariant: true, exempt: { 'skips-held': ONE_ANSWER } },
  { name: 'to-fingerprint', model, count: 4, stopAt: 2 },
  { name: 'many', model, count: 30, options: { serial: 54_321, firmware: 7 } },
  mountainLake(model),
  { name: 'empty', model, count: 0 },
  { name: 'full', model, count: 12, samples: Math.floor(samplesToFill / 9.5), overflows: true },
  { name: 'dump', model, count: 3, operation: 'dump' },
];

// What the kits of the d9 and vyper2 families have in common.
import type { Family, Model } from '../../../../src/index.js';
import { range, startOf } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { slug, type Call, type Case, type Kit } from '../../../support/kit.js';
import { suuntoDive, type Shape } from '../d9/builder.js';

interface Parts {
  family: Family;
  calls: Record<'readVersion' | 'resetMaxDepth', Call['ours']>;
  /** The formats that each model has had. */
  shapesOf: (model: Model) => Shape[];
  cases: Case[];
}

function operationsOn(model: Model, { readVersion, resetMaxDepth }: Parts['calls']): Case[] {
  const version: Call = {
    name: 'call',
    ours: readVersion,
    theirs(reference) {
      const data = Buffer.alloc(4);
      reference.invoke(`int suunto_${model.family}_device_version(void *, void *, uint)`, data, data.length);
      return { model: data[0], firmware: data.readUIntBE(1, 3) };
    },
  };
  const reset: Call = {
    name: 'call',
    ours: resetMaxDepth,
    theirs: (reference) => reference.invoke(`int suunto_${model.family}_device_reset_maxdepth(void *)`),
  };
  return [
    { name: 'empty', model, count: 0 },
    { name: 'to-fingerprint', model, count: 3, samples: 150, stopAt: 1, departs: 'It reads the start of a dive first' },
    { name: 'full', model, count: 12, samples: 1200, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'dump', model, count: 3, options: { ringOffset: 0.995 }, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x183, size: 300 }, isVariant: true },
    { name: 'write', model, count: 0, operation: { address: 0x2c, data: new Dice('write').bytes(130) } },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'version', model, count: 0, operation: version },
    { name: 'reset-max-depth', model, count: 0, operation: reset },
  ];
}

export const kitOf = ({ family, calls, shapesOf, cases }: Parts): Kit => ({
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  build(dice, { model, count, samples = 12, traits }) {
    const shapes = shapesOf(model);
    return range(count)
      .map((index) => {
        const shape = shapes[index % shapes.length];
        const mode = shape.modes[Math.floor(index / shapes.length) % shape.modes.length];
        return suuntoDive(dice, shape, { start: startOf(dice, index), mode, samples, ...traits });
      })
      .reverse();
  },
  mend({ samples }) {
    for (const sample of samples) sample.deco = { type: sample.deco.type };
  },
  cases: [
    ...cases,
    ...operationsOn(family.defaultModel, calls),
    ...family.models.map((model) => ({
      name: slug(`${model.name} ${model.number}`),
      model,
      count: Math.max(8, shapesOf(model).flatMap(({ modes }) => modes).length),
      options: { ringOffset: 0.995, serial: 87_654_321 },
    })),
  ],
});

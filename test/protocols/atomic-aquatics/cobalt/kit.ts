import { createRequire } from 'node:module';
import { map } from 'rxjs';
import { cobalt, readSimulatedDives, readVersion } from '../../../../src/protocols/atomic-aquatics/cobalt/index.js';
import { range, startOf } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { slug, type Call, type Kit } from '../../../support/kit.js';
import { cobaltDive } from './builder.js';

const [model] = cobalt.models;
const exempt = { 'skips-held': 'The only way to a dive is through all the newer ones' };

const simulator = new Dice('simulator');
export const simulatedDives = range(2).map((index) =>
  cobaltDive(simulator, { start: startOf(simulator, 9 - index), mode: 0, samples: 9 }),
);

const version: Call = {
  name: 'call',
  ours: readVersion,
  theirs(reference) {
    const data = Buffer.alloc(14);
    reference.invoke('int atomics_cobalt_device_version(void *, void *, uint)', data, data.length);
    const firmware = data.readUInt16LE(8) * 0x10000 + data.readUInt16LE(10);
    return { model: data.readUInt16LE(12), firmware, serial: Number(data.toString('ascii', 0, 8)) };
  },
};

const simulation: Call = {
  name: 'call',
  ours: (device, transport) =>
    readSimulatedDives(device, transport).pipe(
      map((event) => (event.type === 'result' ? { ...event, value: event.value.map(({ data }) => data) } : event)),
    ),
  theirs(reference) {
    // Only the making of fixtures needs it.
    const koffi = createRequire(import.meta.url)('koffi');
    koffi.proto('int OnCobaltDive(void *, uint, void *, uint, void *)');
    const dives: Uint8Array[] = [];
    const keep = (data, size) => dives.push(Uint8Array.from(koffi.decode(data, 'uint8_t', size)));
    reference.invoke('int atomics_cobalt_device_set_simulation(void *, uint)', 1);
    reference.invoke('int dc_device_foreach(void *, OnCobaltDive *, void *)', keep, null);
    return dives;
  },
};

export default {
  realData: 'nothing',
  hasChecksum: true,
  canDelete: false,
  build: (dice, { count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        cobaltDive(dice, {
          start: startOf(dice, index),
          mode: index % 3,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  mend({ samples, tanks }) {
    for (const sample of samples) if (sample.deco.type === 'deco-stop') sample.deco = { type: 'deco-stop' };
    for (const tank of tanks) if (tank.beginPressure === 0) tank.beginPressure = tank.endPressure = undefined;
  },
  cases: [
    // Each dive just needs a second transfer.
    { name: 'plain', model, count: 3, samples: 500, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'empty', model, count: 0 },
    { name: 'padded', model, count: 3, traits: { isPadded: true } },
    { name: 'uncounted-samples', model, count: 3, traits: { uncounted: 2 } },
    { name: 'full-memory', model, count: 32, samples: 4000, overflows: true },
    { name: 'version', model: cobalt.models[1], count: 0, operation: version, options: { serial: 87_654_321 } },
    { name: 'simulated-dives', model, count: 3, operation: simulation, options: { simulatedDives } },
    ...cobalt.models.map((each) => ({ name: slug(each.name), model: each, count: 6, options: { serial: 87_654_321 } })),
  ],
} satisfies Kit;

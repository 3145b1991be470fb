import { findModel } from '../../../../src/index.js';
import { atom2, keepAlive, readVersionText } from '../../../../src/protocols/oceanic/atom2/index.js';
import { modelNumbered } from '../../../../src/protocols/oceanic/atom2/models.js';
import { layoutOf } from '../../../../src/protocols/oceanic/atom2/version.js';
import { range } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { alongRing, callCases } from '../common/cases.js';
import { atom2Dive } from './builder.js';

const [atom, proPlus3, proPlus4, vtx, i770r] = ['Atom 2.0', 'Pro Plus 3', 'Pro Plus 4', 'VTX', 'i770R'].map(findModel);

export default {
  realData: 'pieces of traces, and no dive',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: true,
  mend(values) {
    // In a DG03's freedive it takes the next sample's depth for a no-stop time.
    if (values.mode === 'freedive') for (const sample of values.samples) delete sample.deco;
  },
  build(dice, { model, count, samples = 9, options }) {
    const row = modelNumbered(model.number)!;
    const memory = layoutOf(row, options?.firmware ?? 0xffff);
    return alongRing(memory, count, (address, index) =>
      atom2Dive(dice, {
        format: row.format,
        memory,
        address,
        mode: index % 3,
        samples: samples + dice.int(0, 3),
        isEventful: index === 0,
      }),
    );
  },
  cases: [
    { name: 'single-pages', model: atom, count: 3, isVariant: true },
    { name: 'eight-pages', model: proPlus3, count: 3, isVariant: true },
    { name: 'eight-pages-wide-sum', model: proPlus4, count: 3, isVariant: true },
    { name: 'sixteen-pages', model: vtx, count: 3, isVariant: true },
    { name: 'high-memory', model: i770r, count: 3, isVariant: true },
    { name: 'to-fingerprint', model: atom, count: 3, stopAt: 1, isVariant: true },
    { name: 'over-ble', model: findModel('Geo 4.0'), count: 3, options: { transport: 'ble' }, isVariant: true },
    { name: 'high-memory-over-ble', model: i770r, count: 3, options: { transport: 'ble' }, isVariant: true },
    {
      name: 'greeted-again-over-ble',
      model: proPlus4,
      count: 3,
      samples: 300,
      options: { transport: 'ble' },
      overflows: true,
    },
    { name: 'handshake-refused', model: i770r, count: 1, options: { transport: 'ble', refusesHandshake: true } },
    { name: 'empty', model: atom, count: 0 },
    { name: 'erased-entry', model: atom, count: 4, options: { deleted: [1] } },
    { name: 'profiles-full', model: findModel('Atom 1.0'), count: 20, samples: 260, overflows: true },
    { name: 'logbook-full', model: findModel('Atom 1.0'), count: 70, options: { ringOffset: 0.5 }, overflows: true },
    ...['Atom 2.0', 'Geo', 'Manta'].map((name) => ({
      name: slug(`older ${name}`),
      model: findModel(name),
      count: 2,
      options: { firmware: 0x3241 },
    })),
    { name: 'dump', model: atom, count: 3, operation: 'dump' },
    { name: 'dump-of-sixteen-pages', model: vtx, count: 3, operation: 'dump' },
    { name: 'read', model: i770r, count: 3, operation: { address: 0x3fff0, size: 0x120 }, isVariant: true },
    { name: 'dump-of-older-firmware', model: atom, count: 3, options: { firmware: 0x3241 }, operation: 'dump' },
    { name: 'write', model: atom, count: 0, operation: { address: 0x120, data: Uint8Array.from(range(48)) } },
    {
      name: 'write-among-large-pages',
      model: vtx,
      count: 0,
      operation: { address: 0x1f0, data: Uint8Array.from(range(32)) },
    },
    ...callCases(atom, { readVersionText, keepAlive }),
    ...callCases(i770r, { readVersionText, keepAlive }, '-over-ble', { transport: 'ble' }),
    ...atom2.models.map((model) => ({
      name: slug(`${model.name} ${model.number.toString(16)}`),
      model,
      count: ['Veo 1.0', 'XR-1 NX'].includes(model.product) ? 0 : 3,
      options: { ringOffset: 0.995, serial: 654_321 },
    })),
  ],
} satisfies Kit;

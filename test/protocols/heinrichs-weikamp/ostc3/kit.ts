import { findModel } from '../../../../src/index.js';
import {
  ostc3, readHardware, readSetting, readVersion, resetSettings, writeCustomText, showText, writeSetting
} from '../../../../src/protocols/heinrichs-weikamp/ostc3/index.js';
import { range, startOf } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { slug, type Case, type Kit } from '../../../support/kit.js';
import { answerOf, call, firmwareCall, textCall, versionCall } from '../common/calls.js';
import { ostcDive } from './builder.js';
import { imageFile, part, partsFile } from './firmware.js';

const [model, ostc4] = ['OSTC 3', 'OSTC 4'].map(findModel);
const ancient = { lacks: ['longHardware', 'shortHardware', 'compactIndex'] } as const;
const memory = new Dice('flash').bytes(0x4000);
const block = { address: 0x1000, data: new Dice('block').bytes(0x2000) };
const overBle = { transport: 'ble' } as const;

const hardwareOf = (reference, size: number) =>
  answerOf(reference, 'int hw_ostc3_device_hardware(void *, void *, uint)', size);
const settingOf = (reference, index: number, size: number) =>
  Uint8Array.from(answerOf(reference, 'int hw_ostc3_device_config_read(void *, uint, void *, uint)', size, index));
const writing = (index: number, value: Uint8Array) =>
  call(
    (device, transport) => writeSetting(device, transport, index, value),
    (reference) => {
      settingOf(reference, index, value.length);
      reference.invoke('int hw_ostc3_device_config_write(void *, uint, void *, uint)', index, value, value.length);
      settingOf(reference, index, value.length);
    },
  );
const imageUpdate = firmwareCall('hw_ostc3_device', imageFile);
const partsUpdate = firmwareCall('hw_ostc3_device', () =>
  partsFile(part(0xff, 300), part(0xfe, 100), part(0x10, 70), part(0x11, 50), part(0x12, 40)),
);
/** Without that echo the reference fails as it closes. */
const echoing = { echoesExit: true };
const partVersions = { 0x11: [1, 6, 2, 0], 0x12: [0xff, 0xff, 0xff, 0xff] };

const OPERATIONS: Record<string, Partial<Case>> = {
  'write-pages': { operation: block, options: { memory } },
  'write-blocks': { operation: block, options: { memory, firmware: 0x0308 } },
  'write-blocks-sport-ble': { operation: block, options: { memory, firmware: 0x0a3f, ...overBle } },
  'write-pages-sport': { operation: block, options: { memory, firmware: 0x0a40 } },
  update: { operation: imageUpdate },
  'update-parts': { model: ostc4, operation: partsUpdate, options: { partVersions, ...echoing } },
  'update-parts-ble': { model: ostc4, operation: partsUpdate, options: { ...overBle, ...echoing } },
  version: { operation: versionCall(readVersion, 'hw_ostc3_device', 64) },
  'version-fourth': { model: ostc4, operation: versionCall(readVersion, 'hw_ostc3_device', 64, true) },
  hardware: {
    model: ostc4,
    operation: call(readHardware, (reference) => {
      const data = hardwareOf(reference, 5);
      return { descriptor: data.readUInt16BE(0), features: data.readUInt16BE(2), model: data[4] };
    }),
  },
  'short-hardware': {
    options: { lacks: ['longHardware'] },
    operation: call(readHardware, (reference) => ({ descriptor: hardwareOf(reference, 1)[0] })),
  },
  display: { operation: textCall(showText, 'hw_ostc3_device_display', 'Hello') },
  'custom-text': {
    operation: textCall(writeCustomText, 'hw_ostc3_device_customtext', 'If found, please return'),
    options: overBle,
  },
  'read-setting': {
    operation: call(
      (device, transport) => readSetting(device, transport, 0x10, 4),
      (reference) => settingOf(reference, 0x10, 4),
    ),
  },
  'write-setting': { operation: writing(0x20, Uint8Array.of(1)) },
  'write-setting-fourth': { model: ostc4, operation: writing(0x20, Uint8Array.of(1, 2, 3, 4)), options: overBle },
  'reset-settings': {
    operation: call(resetSettings, (reference) => reference.invoke('int hw_ostc3_device_config_reset(void *)')),
  },
};

export default {
  realData: 'pieces of traces, and no dive',
  hasChecksum: false,
  canDelete: true,
  build: (dice, { model: { number }, count, samples = 14, traits }) =>
    range(count)
      .map((index) => {
        const isFourth = number !== 0;
        const plan = {
          isFourth,
          start: startOf(dice, index),
          number: index + 1,
          mode: index % 5,
          version: index % 2 && !isFourth ? 0x23 : 0x24,
        };
        return ostcDive(dice, {
          ...plan,
          firmware: isFourth ? 0x0980 : 0x0314,
          samples: samples + dice.int(0, 5),
          ...traits,
        });
      })
      .reverse(),
  cases: [
    { name: 'compact-index', model, count: 3, options: { ringOffset: 0.995 }, isVariant: true },
    { name: 'full-index', model, count: 3, traits: { firmware: 0x0132 }, options: ancient, isVariant: true },
    { name: 'fourth-generation', model: ostc4, count: 3, options: { lacks: ['longHardware'] }, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'before-firmware-0-93', model, count: 2, traits: { firmware: 90 }, options: ancient },
    { name: 'over-ble', model, count: 3, options: { transport: 'ble' }, isVariant: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    { name: 'all-slots-used', model, count: 270, samples: 3, overflows: true, options: { ringOffset: 0.3 } },
    { name: 'erased-and-emptied', model, count: 5, options: { deleted: [1], overwritten: [3, 4] } },
    { name: 'foreign-profiles', model, count: 2, traits: { profile: 'foreign' } },
    { name: 'empty-profiles', model, count: 2, traits: { profile: 'marker-only' } },
    { name: 'unwritten-ppo2-tech', model, count: 2, traits: { firmware: 0x0305, profile: 'unwritten-ppo2' } },
    { name: 'unwritten-ppo2-sport', model, count: 2, traits: { firmware: 0x0a3c, profile: 'unwritten-ppo2' } },
    { name: 'fine-pressures', model, count: 5, traits: { firmware: 0x0a2d } },
    { name: 'bad-deco', model: ostc4, count: 5, traits: { firmware: 0x080e } },
    { name: 'restarted-numbers', model: ostc4, count: 3, traits: { number: 0 } },
    { name: 'dump', model, count: 0, options: { memory }, operation: 'dump' },
    {
      name: 'read',
      model,
      count: 0,
      options: { memory },
      operation: { address: 0x1000, size: 0x2000 },
      isVariant: true,
    },
    ...Object.entries(OPERATIONS).map(([name, more]) => ({ name, model, count: 0, ...more })),
    ...ostc3.models.map((each) => ({ name: slug(each.name), model: each, count: 5, options: { serial: 54_321 } })),
  ],
} satisfies Kit;

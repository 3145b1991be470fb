import { createRequire } from 'node:module';
import {
  clearTissues, ostc, readEeprom, readFirmwareHash, takeScreenshot, writeEeprom
} from '../../../../src/protocols/heinrichs-weikamp/ostc/index.js';
import { range, startOf } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { slug, type Case, type Kit } from '../../../support/kit.js';
import { answerOf, call, firmwareCall } from '../common/calls.js';
import { fileOf, firmwareLines, ostcDive, screenRuns } from './builder.js';

const model = ostc.models[3];
/** The last firmware with the smaller memory. */
const small = { firmware: 0x015a };
const exempt = {
  'skips-held': 'The device can only send its whole memory.',
  partial: 'Nothing is known until the one answer has ended.',
};
const bank = new Dice('bank').bytes(256);
const update = firmwareCall('hw_ostc_device', () => fileOf(firmwareLines()));

const screenshot = (format: 'raw' | 'rgb16' | 'rgb24', code: number) =>
  call(
    (device, transport) => takeScreenshot(device, transport, format),
    (reference) => {
      // An empty buffer of the reference's: its address, capacity, offset and size.
      const buffer = new BigUint64Array(4);
      reference.invoke('int hw_ostc_device_screenshot(void *, void *, int)', buffer, code);
      const data = createRequire(import.meta.url)('koffi').decode(buffer[0] + buffer[2], 'uint8_t', Number(buffer[3]));
      return { width: 320, height: 240, data: Uint8Array.from(data) };
    },
  );

const CALLS = {
  hash: call(readFirmwareHash, (reference) =>
    Uint8Array.from(answerOf(reference, 'int hw_ostc_device_md2hash(void *, void *, uint)', 18)),
  ),
  'clear-tissues': call(clearTissues, (reference) => reference.invoke('int hw_ostc_device_reset(void *)')),
  ...Object.fromEntries(
    range(3).flatMap((number) => [
      [
        `read-bank-${number}`,
        call(
          (device, transport) => readEeprom(device, transport, number),
          (reference) =>
            Uint8Array.from(
              answerOf(reference, 'int hw_ostc_device_eeprom_read(void *, uint, void *, uint)', 256, number),
            ),
        ),
      ],
      [
        `write-bank-${number}`,
        call(
          (device, transport) => writeEeprom(device, transport, number, bank),
          (reference) =>
            reference.invoke('int hw_ostc_device_eeprom_write(void *, uint, void *, uint)', number, bank, 256),
        ),
      ],
    ]),
  ),
};

export default {
  realData: 'dives and memory dumps',
  hasChecksum: false,
  sendsWholeMemory: true,
  canDelete: false,
  build: (dice, { count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        ostcDive(dice, {
          start: startOf(dice, index),
          version: index % 4 === 1 ? 0x20 : 0x21,
          mode: index % 7,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { name: 'small-memory', model, count: 3, options: small, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 3, options: small, stopAt: 1 },
    { name: 'every-mode', model, count: 14, traits: { version: 0x21 } },
    { name: 'no-first-gas', model, count: 2, options: small, traits: { firstGas: 0xff } },
    { name: 'empty', model, count: 0, options: small },
    { name: 'overwritten', model, count: 30, samples: 150, options: small, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'update', model, count: 0, operation: update },
    { name: 'update-after-reset', model, count: 0, options: { isJustReset: true }, operation: update },
    ...(['raw', 'rgb16', 'rgb24'] as const).map((format, code) => ({
      name: `screenshot-${format}`,
      model,
      count: 0,
      options: { screenRuns: screenRuns() },
      operation: screenshot(format, code),
    })),
    ...Object.entries(CALLS).map(([name, operation]): Case => ({ name, model, count: 0, operation })),
    ...ostc.models.map((each) => ({ name: slug(each.name), model: each, count: 2, options: small })),
    ...[300, 301, 2048, 2049, 7000, 7001].map((serial) => ({
      name: `serial-${serial}`,
      model,
      count: 0,
      options: { ...small, serial },
    })),
  ],
} satisfies Kit;

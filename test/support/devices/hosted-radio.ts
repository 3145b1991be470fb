// Preloaded into the command's processes, this puts emulators in place of the native half of noble.
import Module, { createRequire } from 'node:module';
import { findModel } from '../../../src/index.js';
import { fromHex } from '../../../src/streams/index.js';
import { emulate } from '../../../src/testing/index.js';
import { FakeBindings, GATT } from './bluetooth.js';

const load = createRequire(import.meta.url);
const path = load.resolve('@abandonware/noble/lib/resolve-bindings');

function bindings() {
  const { devices = [], state, throws } = JSON.parse(process.env.RADIO!);
  if (throws) throw Object.assign(new Error(throws), { code: throws });
  // As the real ones do, it never lets its process end.
  setInterval(() => undefined, 1000);
  const peripherals = devices.map(({ model, dives = [], options, gatt, ...rest }) => ({
    emulator: emulate(findModel(model), { ...options, transport: 'ble', dives: dives.map(fromHex) }),
    services: GATT[gatt],
    ...rest,
  }));
  return new FakeBindings(peripherals, state);
}

load.cache[path] = Object.assign(new Module(path), { loaded: true, exports: bindings });

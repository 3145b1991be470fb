// Preloaded into the command's processes, this puts emulators in place of the bindings of both nobles.
import { EventEmitter } from 'node:events';
import Module, { createRequire } from 'node:module';
import { findModel } from '../../../src/index.js';
import { fromHex } from '../../../src/streams/index.js';
import { emulate } from '../../../src/testing/index.js';
import { FakeBindings, GATT } from './bluetooth.js';
import { FLAVOURS, type FlavourName } from './flavours.js';
import { scriptedController } from './hci-controller.js';

const load = createRequire(import.meta.url);
/** `others` is how the bindings of the package that the flavour does not name fail. */
const { devices = [], state, throws, aborts, controller, ...choices } = JSON.parse(process.env.RADIO!);
const { flavour = 'Linux, raw socket' as FlavourName, others = 'ENOENT' } = choices;
Object.defineProperty(process, 'platform', { value: FLAVOURS[flavour].system });

function bindingsOf(name: string) {
  const failure = FLAVOURS[flavour].package === name ? throws : others;
  if (failure) throw Object.assign(new Error(failure), { code: failure });
  // As the real ones do, it never lets its process end.
  setInterval(() => undefined, 1000);
  if (aborts) return Object.assign(new EventEmitter(), { init: () => process.kill(process.pid, 'SIGABRT') });
  const peripherals = devices.map(({ model, dives = [], options, gatt, ...rest }) => ({
    emulator: emulate(findModel(model), { ...options, transport: 'ble', dives: dives.map(fromHex) }),
    services: GATT[gatt],
    ...rest,
  }));
  return new FakeBindings(peripherals, state, flavour);
}

function replace(name: string, exports: unknown) {
  const path = load.resolve(name);
  load.cache[path] = Object.assign(new Module(path), { loaded: true, exports });
}

for (const system of ['dbus', 'mac', 'win'])
  replace(`@stoprocent/noble/lib/${system}/bindings`, () => bindingsOf('stoprocent'));
if (controller) replace('@abandonware/bluetooth-hci-socket', scriptedController(controller));
else replace('@abandonware/noble/lib/resolve-bindings', () => bindingsOf('abandonware'));

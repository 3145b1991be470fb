// The script of the page in web.test.ts, with the emulators and the fake devices in it.
import { downloadDives, findModel } from '../../src/index.js';
import { fromHex, toHex } from '../../src/streams/index.js';
import { emulate } from '../../src/testing/index.js';
import { availableKinds, requestTransport } from '../../src/web.js';
import * as fakes from '../support/devices/web.js';

declare const navigator: object;

async function downloadFromFake({ name, kind, dives, services }) {
  const model = findModel(name);
  const emulator = emulate(model, { transport: kind, dives: dives.map(fromHex) });
  const device = {
    serial: () => new fakes.FakeSerialPort(emulator),
    bluetooth: () =>
      new fakes.FakeSerialPort(emulator, { bluetoothServiceClassId: '00001101-0000-1000-8000-00805f9b34fb' }),
    usbhid: () => new fakes.FakeHidDevice(emulator, model.usbId!, model.vendor === 'Suunto'),
    usb: () => new fakes.FakeUsbDevice(emulator, model.usbId!),
    ble: () => new fakes.FakeBluetoothDevice(emulator, services),
  }[kind]();
  for (const [api, value] of Object.entries(fakes.fakeNavigator([device])))
    Object.defineProperty(navigator, api, { value });

  const warnings: string[] = [];
  const result = await downloadDives(model, await requestTransport(model, kind), {
    onEvent: (event) => event.type === 'warning' && event.code !== 'dive-data' && warnings.push(event.message),
  });
  return {
    data: result.dives.map(({ record }) => toHex(record.data)),
    dives: JSON.stringify(result.dives.map(({ dive }) => dive)),
    isOpen: device.isOpen ?? device.opened ?? device.gatt.connected,
    error: result.error?.message,
    warnings,
  };
}

const askTheBrowser = ({ name, kind }) =>
  requestTransport(findModel(name), kind).catch(({ code, message }) => ({ code, message }));

Object.assign(globalThis, { availableKinds, downloadFromFake, askTheBrowser });

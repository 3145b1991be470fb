import type { Socket } from 'node:net';
import { map } from 'rxjs';
import { expect } from 'vitest';
import { record } from '../../src/index.js';
import { ble, hid, serial, tcp, webUsb } from '../../src/node.js';
import { virtualLink } from '../../src/testing/index.js';
import { webBluetooth, webHid, webSerial } from '../../src/web.js';
import { bridge } from '../support/command.js';
import { describeConformance, echo, type Rig, type Row } from '../support/conformance.js';
import { ADDRESS, fakeRadio, GATT, idOf, type Services } from '../support/devices/bluetooth.js';
import { FLAVOUR_NAMES, type FlavourName } from '../support/devices/flavours.js';
import { fakeSerial, SYSTEMS } from '../support/devices/serial.js';
import { fakeNodeHid, fakeUsbDevice } from '../support/devices/usb.js';
import { FakeBluetoothDevice, FakeHidDevice, FakeSerialPort, FakeUsbDevice } from '../support/devices/web.js';

const usbId = { vendorId: 1, productId: 2 };

const overSerial = (system: (typeof SYSTEMS)[number]) => (): Rig => {
  const { serialBinding, state } = fakeSerial(echo(), system);
  return { transport: serial('COM5', { serialBinding }), isOpen: () => state.isOpen, unplug: () => state.unplug() };
};

async function overTcp(): Promise<Rig> {
  const { port, server } = await bridge(echo());
  let socket: Socket | undefined;
  server.on('connection', (accepted) => (socket = accepted));
  return { transport: tcp('127.0.0.1', port), isOpen: () => socket?.closed === false, unplug: () => socket!.destroy() };
}

const overBle = (services: Services, flavour: FlavourName) => (): Rig => {
  const { noble, bindings } = fakeRadio([{ emulator: echo(), services, name: 'Echo' }], 'poweredOn', flavour);
  return {
    transport: ble(idOf(ADDRESS, flavour), { noble }),
    isOpen: () => (expect(bindings.offences).toEqual([]), bindings.connections.size > 0 || bindings.isScanning),
    unplug: () => bindings.disconnect([...bindings.connections.keys()][0]),
  };
};

function overHid(): Rig {
  const { nodeHid, state } = fakeNodeHid(echo(), usbId);
  return { transport: hid({ usbId }, { nodeHid }), isOpen: () => state.isOpen, unplug: () => state.unplug() };
}

function overUsb(): Rig {
  const { device, state } = fakeUsbDevice(echo(), usbId);
  return {
    transport: webUsb(device),
    isOpen: () => state.isOpen || state.isClaimed,
    unplug: () => (state.isUnplugged = true),
  };
}

function overWebSerial(): Rig {
  const port = new FakeSerialPort(echo());
  return { transport: webSerial(port), isOpen: () => port.isOpen, unplug: () => port.failWith('NetworkError') };
}

function overWebHid(): Rig {
  const device = new FakeHidDevice(echo(), usbId, true);
  return { transport: webHid(device), isOpen: () => device.opened, unplug: () => device.unplug() };
}

function overWebUsb(): Rig {
  const device = new FakeUsbDevice(echo(), usbId);
  return { transport: webUsb(device), isOpen: () => device.opened, unplug: () => device.unplug() };
}

const overWebBluetooth = (services: Services) => (): Rig => {
  const device = new FakeBluetoothDevice(echo(), services);
  return { transport: webBluetooth(device), isOpen: () => device.gatt.connected, unplug: device.gatt.disconnect };
};

function overVirtual(): Rig {
  let [isOpen, isUnplugged] = [false, false];
  const links = virtualLink({ ...echo(), kind: 'ble' }, { fault: (data) => [isUnplugged ? 'disconnect' : { data }] });
  const watched = links.pipe(
    map((link) => {
      [isOpen, isUnplugged] = [true, false];
      const close = link.close.bind(link);
      return Object.assign(link, { close: () => ((isOpen = false), close()) });
    }),
  );
  return {
    transport: Object.assign(watched, { kind: links.kind }),
    isOpen: () => isOpen,
    unplug: () => (isUnplugged = true),
  };
}

const recorded = (rig: Rig): Rig => ({ ...rig, transport: record(rig.transport, () => undefined) });

const TRANSPORTS: Row[] = [
  ...SYSTEMS.map((system): Row => [`serial on ${system}`, 'serial', overSerial(system)]),
  ['TCP', 'serial', overTcp],
  ...FLAVOUR_NAMES.flatMap((flavour): Row[] => [
    [`BLE with notifications on ${flavour}`, 'ble', overBle(GATT.shearwater, flavour)],
    [`BLE with credits on ${flavour}`, 'ble', overBle(GATT.telit, flavour)],
    [`BLE with polling on ${flavour}`, 'ble', overBle(GATT.seac, flavour)],
  ]),
  ['HID', 'usbhid', overHid],
  ['USB', 'usb', overUsb],
  ['Web Serial', 'serial', overWebSerial],
  ['WebHID', 'usbhid', overWebHid],
  ['WebUSB', 'usb', overWebUsb],
  ['Web Bluetooth with notifications', 'ble', overWebBluetooth(GATT.shearwater)],
  ['Web Bluetooth with credits', 'ble', overWebBluetooth(GATT.telit)],
  ['Web Bluetooth with polling', 'ble', overWebBluetooth(GATT.seac)],
  ['the virtual link', 'ble', overVirtual],
  ['a recorded link', 'usb', () => recorded(overUsb())],
];

describeConformance(TRANSPORTS);

// What every transport owes the engine, shown with a device that echoes.
import type { Socket } from 'node:net';
import { concat, lastValueFrom, map, merge, of, take, toArray } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { record, whenFree, type Transport } from '../../src/index.js';
import { ble, hid, serial, tcp, webUsb } from '../../src/node.js';
import { bytes, exchange, fixed, listen, packets, request, send, session, toHex } from '../../src/streams/index.js';
import type { Wire } from '../../src/streams/index.js';
import { NEXT_PACKET, scripted, virtualLink, type Emulator } from '../../src/testing/index.js';
import { webBluetooth, webHid, webSerial } from '../../src/web.js';
import { bridge } from '../support/command.js';
import { ADDRESS, fakeRadio, GATT, idOf, type Services } from '../support/devices/bluetooth.js';
import { FLAVOUR_NAMES, type FlavourName } from '../support/devices/flavours.js';
import { fakeSerial, SYSTEMS } from '../support/devices/serial.js';
import { fakeNodeHid, fakeUsbDevice } from '../support/devices/usb.js';
import { FakeBluetoothDevice, FakeHidDevice, FakeSerialPort, FakeUsbDevice } from '../support/devices/web.js';

const IGNORED = 0xee;
const usbId = { vendorId: 1, productId: 2 };

const echo = (): Emulator =>
  scripted(
    Infinity,
    (answer) =>
      function* () {
        const packet = yield NEXT_PACKET;
        if (packet[0] !== IGNORED) answer(packet);
      },
  );

interface Rig {
  transport: Transport;
  isOpen: () => boolean;
  unplug: () => unknown;
}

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

type Row = [name: string, kind: string, setUp: () => Rig | Promise<Rig>];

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

const on = (transport: Transport, work: (wire: Wire) => any, timeout = 5000) =>
  session<any>(transport, {
    policy: () => ({ timeout, retries: 0, quiet: 1 }),
    work: (wire) => work(wire).pipe(map((value) => ({ type: 'waiting', value }))),
  }).pipe(map(({ value }) => value));
const all = (events) => lastValueFrom<any[]>(events.pipe(toArray()));
const ask = (wire: Wire, ...data: number[]) =>
  request(wire, data).pipe(fixed(data.length), exchange(wire, 'Asking'), map(toHex));

describe.each(TRANSPORTS)('%s', (_, kind, setUp) => {
  it('tells its kind, and opens nothing until it is subscribed to', async () => {
    const { transport, isOpen } = await setUp();
    expect([transport.kind, isOpen()]).toEqual([kind, false]);
    expect(await all(on(transport, ({ link }) => of(link.kind)))).toEqual([kind]);
  });

  it('carries every byte value, in order, and is free afterwards', async () => {
    const { transport, isOpen } = await setUp();
    const values = Array.from({ length: 256 }, (_, value) => value);
    const answers = await all(on(transport, (wire) => concat(...values.map((value) => ask(wire, 1, value)))));
    expect(answers).toEqual(values.map((value) => toHex(bytes(1, value))));
    await vi.waitFor(() => expect(isOpen()).toBe(false));
  });

  it('keeps what arrives before it is read, and the boundaries of packets', async () => {
    const { transport } = await setUp();
    const [framer, expected] = kind === 'serial' ? [fixed(2), ['0102', '0304']] : [packets(), ['01', '020304']];
    const work = (wire: Wire) =>
      concat(send(wire, [1]), send(wire, [2, 3, 4]), listen(wire).pipe(framer, take(2), map(toHex)));
    expect(await all(on(transport, work))).toEqual(expected);
  });

  it('lets silence be a time-out, and goes on after it', async () => {
    const { transport } = await setUp();
    const ignored = on(transport, (wire) => ask(wire, IGNORED), 50);
    await expect(all(ignored)).rejects.toMatchObject({ code: 'timeout' });
    expect(await all(on(transport, (wire) => ask(wire, 7)))).toEqual(['07']);
  });

  it('serves two operations one after the other', async () => {
    const { transport } = await setUp();
    expect(await all(merge(...[1, 2].map((value) => on(transport, (wire) => ask(wire, value)))))).toEqual(['01', '02']);
  });

  it('fails with io when the device goes, and opens again when it is back', async () => {
    const { transport, isOpen, unplug } = await setUp();
    const work = (wire: Wire) => concat(ask(wire, 1).pipe(map(() => unplug())), ask(wire, 2));
    await expect(all(on(transport, work))).rejects.toMatchObject({ name: 'DiveStreamError', code: 'io' });
    await vi.waitFor(() => expect(isOpen()).toBe(false));
    expect(await all(on(transport, (wire) => ask(wire, 3)))).toEqual(['03']);
  });

  it.each([0, 1, 3, 5, 8, 30])('is freed by unsubscribing after %i turns of the event loop', async (turns) => {
    const { transport, isOpen } = await setUp();
    const running = on(transport, (wire) => concat(ask(wire, 1), ask(wire, IGNORED)), 100).subscribe({ error() {} });
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    running.unsubscribe();
    await lastValueFrom(whenFree(transport));
    await new Promise((resume) => setTimeout(resume, 20));
    await vi.waitFor(() => expect(isOpen()).toBe(false));
  });
});

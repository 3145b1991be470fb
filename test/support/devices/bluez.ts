// BlueZ's D-Bus interface, as its documentation gives it, on a bus of the test's own and with an emulator in range.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { onTestFinished } from 'vitest';
import type { Emulator, EmulatorPort } from '../../../src/testing/index.js';
import { scratch } from '../real-data.js';

const dbus = createRequire(import.meta.url)('dbus-next');
const { Interface } = dbus.interface;

const ADAPTER = '/org/bluez/hci0';
const DEVICE = `${ADAPTER}/dev_AA_BB_CC_00_00_01`;
const SERVICE = `${DEVICE}/service0010`;
const SIGNATURES = { string: 's', boolean: 'b', number: 'n' };

const signatureOf = (value: unknown) =>
  Buffer.isBuffer(value) ? 'ay' : Array.isArray(value) ? 'as' : SIGNATURES[typeof value];

type Methods = Record<string, [takes: string, act: (...values: any[]) => unknown, gives?: string]>;

function objectWith(name: string, values: object, methods: Methods = {}, signals = {}) {
  class Served extends Interface {}
  const mapped = (source: object, make) =>
    Object.fromEntries(Object.entries(source).map(([key, it]) => [key, make(it)]));
  Object.assign(
    Served.prototype,
    mapped(methods, ([, act]) => act),
    mapped(
      signals,
      () =>
        (...given) =>
          given,
    ),
  );
  Served.configureMembers({
    properties: mapped(values, (value) => ({ signature: signatureOf(value), access: 'read' })),
    methods: mapped(methods, ([inSignature, , outSignature = '']) => ({ inSignature, outSignature })),
    signals,
  });
  const served = Object.assign(new Served(name), values);
  const variants = () =>
    Object.fromEntries(
      Object.keys(values).map((key) => [key, new dbus.Variant(signatureOf(served[key]), served[key])]),
    );
  const change = (changed: object) => Interface.emitPropertiesChanged(Object.assign(served, changed), changed);
  return { name, served, variants, change };
}

/** A bus on which nothing runs, and the environment that makes it the system's. */
export async function privateBus() {
  const path = scratch();
  const address = `unix:path=${path('bus')}`;
  const policy = '<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>';
  writeFileSync(
    path('config'),
    `<busconfig><listen>${address}</listen><policy context="default">${policy}</policy></busconfig>`,
  );
  const daemon = spawn('dbus-daemon', [`--config-file=${path('config')}`, '--print-address']);
  onTestFinished(() => void daemon.kill());
  await once(daemon.stdout, 'data');
  return { DBUS_SYSTEM_BUS_ADDRESS: address };
}

export async function fakeBluez(emulator: Emulator, { isPowered = true, hasAdapter = true, failsToConnect = 0 } = {}) {
  const env = await privateBus();
  const bus = dbus.sessionBus({ busAddress: env.DBUS_SYSTEM_BUS_ADDRESS });
  bus.on('error', () => undefined);
  onTestFinished(() => bus.disconnect());
  const state = { isConnected: false, packets: 0 };
  let port: EmulatorPort;

  const tree = new Map<string, ReturnType<typeof objectWith>>();
  const managed = () => Object.fromEntries([...tree].map(([path, it]) => [path, { [it.name]: it.variants() }]));
  const root = objectWith(
    'org.freedesktop.DBus.ObjectManager',
    {},
    { GetManagedObjects: ['', managed, 'a{oa{sa{sv}}}'] },
    { InterfacesAdded: { signature: 'oa{sa{sv}}' }, InterfacesRemoved: { signature: 'oas' } },
  );
  const add = (path: string, object: ReturnType<typeof objectWith>) => {
    if (tree.has(path)) return;
    tree.set(path, object);
    bus.export(path, object.served);
    root.served.InterfacesAdded(path, { [object.name]: object.variants() });
  };

  const characteristic = objectWith(
    'org.bluez.GattCharacteristic1',
    { UUID: '27b7570b-359e-45a3-91bb-cf7e70049bd2', Flags: ['write-without-response', 'notify'], Value: Buffer.of() },
    {
      StartNotify: ['', () => undefined],
      WriteValue: ['aya{sv}', (data) => (state.packets++, port.receive(new Uint8Array(data)))],
    },
  );
  const connect = () => {
    if (failsToConnect-- > 0) throw new dbus.DBusError('org.bluez.Error.Failed', 'le-connection-abort-by-local');
    state.isConnected = true;
    port = emulator.connect((packet) => characteristic.change({ Value: Buffer.from(packet) }));
    device.change({ Connected: true });
    // The services come after the call has returned.
    setTimeout(() => {
      add(SERVICE, objectWith('org.bluez.GattService1', { UUID: 'fe25c237-0ece-443c-b0aa-e02033e7029d' }));
      add(`${SERVICE}/char0011`, characteristic);
      device.change({ ServicesResolved: true });
    }, 20);
  };
  const disconnect = () => {
    state.isConnected = false;
    device.change({ ServicesResolved: false, Connected: false });
  };
  const device = objectWith(
    'org.bluez.Device1',
    {
      Address: 'AA:BB:CC:00:00:01',
      Name: emulator.advertisedName,
      RSSI: -60,
      Connected: false,
      ServicesResolved: false,
    },
    { Connect: ['', connect], Disconnect: ['', disconnect] },
  );
  const adapter = objectWith(
    'org.bluez.Adapter1',
    { Address: '00:00:00:00:00:01', Powered: isPowered },
    {
      SetDiscoveryFilter: ['a{sv}', () => undefined],
      StartDiscovery: ['', () => void setTimeout(() => add(DEVICE, device), 50)],
      StopDiscovery: ['', () => undefined],
    },
  );

  bus.export('/', root.served);
  if (hasAdapter) add(ADAPTER, adapter);
  if (hasAdapter)
    add(
      `${ADAPTER}/dev_AA_BB_CC_00_00_02`,
      objectWith('org.bluez.Device1', { Address: 'AA:BB:CC:00:00:02', Name: 'Teric' }),
    );
  await bus.requestName('org.bluez');
  return { env, state };
}

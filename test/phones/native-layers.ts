// The real JavaScript of the two libraries, over stand-ins for their Android and iOS halves.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { fullUuid } from '../../src/transports/ble/gatt.js';
import type { FakeBluetoothDevice } from '../support/devices/web.js';

export type System = 'android' | 'ios';

const ID = 'AA:BB:CC:00:11:22';

/** A fresh copy of a library, which sees `globals` as its own and `modules` in place of those that it requires. */
function load(name: string, globals: object, modules: object = {}) {
  const { outputFiles } = buildSync({
    entryPoints: [createRequire(import.meta.url).resolve(name)],
    absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
    external: Object.keys(modules),
    bundle: true,
    format: 'cjs',
    write: false,
  });
  const module = { exports: {} as any };
  const scope = { module, exports: module.exports, require: (id: string) => modules[id], ...globals };
  // oxlint-disable-next-line no-implied-eval
  new Function(...Object.keys(scope), outputFiles[0].text)(...Object.values(scope));
  return module.exports;
}

/** Every service with its characteristics, which both systems discover in one go. */
async function discover(device: FakeBluetoothDevice) {
  const services = await device.gatt.getPrimaryServices();
  return Promise.all(services.map(async (each) => ({ uuid: each.uuid, members: await each.getCharacteristics() })));
}

const textOf = ({ buffer, byteOffset, byteLength }: DataView, encoding: 'hex' | 'base64') =>
  Buffer.from(buffer, byteOffset, byteLength).toString(encoding);

/** Android keeps the least MTU unless it is asked for more. A write without response is cut to what fits. */
function write(member, data: Buffer, withResponse: boolean, mtu: number) {
  const value = Uint8Array.from(data);
  return withResponse
    ? member.writeValueWithResponse(value)
    : member.writeValueWithoutResponse(value.slice(0, mtu - 3));
}

/** Gives the `Device` that a scan would. */
export async function plxDevice(device: FakeBluetoothDevice, system: System) {
  const events = new EventEmitter();
  const monitors = new Map<string, (error: Error) => void>();
  let [services, mtu] = [[] as Awaited<ReturnType<typeof discover>>, 23];
  const failure = (errorCode: number) => new Error(JSON.stringify({ errorCode, deviceID: ID }));
  const native = () => ({ id: ID, name: device.name ?? null, localName: null, mtu });
  // A characteristic's id is its place. It means nothing once the connection has gone.
  const memberAt = (id: number) => {
    if (!device.gatt.connected) throw failure(205);
    return services[id >> 8].members[id & 0xff];
  };
  device.addEventListener('gattserverdisconnected', () => {
    for (const fail of monitors.values()) fail(failure(201));
    events.emit('DisconnectionEvent', [null, native()]);
  });

  const BlePlx = {
    ReadEvent: 'ReadEvent',
    DisconnectionEvent: 'DisconnectionEvent',
    createClient() {},
    devices: async () => [native()],
    isDeviceConnected: async () => device.gatt.connected,
    async connectToDevice(_, { requestMTU = 23 }) {
      if (device.gatt.connected) throw failure(203);
      await device.gatt.connect();
      mtu = system === 'android' ? requestMTU : 23;
      return native();
    },
    cancelDeviceConnection: async () => (device.gatt.disconnect(), native()),
    async discoverAllServicesAndCharacteristicsForDevice() {
      services = await discover(device);
      if (system === 'ios') mtu = 185;
      return native();
    },
    servicesForDevice: async () => services.map(({ uuid }, id) => ({ id, uuid })),
    characteristicsForService: async (service: number) =>
      services[service].members.map(({ uuid, properties }, place) => ({
        id: (service << 8) | place,
        uuid: fullUuid(uuid),
        isReadable: !!properties.read,
        isWritableWithResponse: !!properties.write,
        isWritableWithoutResponse: !!properties.writeWithoutResponse,
        isNotifiable: !!properties.notify,
        isIndicatable: !!properties.indicate,
      })),
    readCharacteristic: async (id) => ({ value: textOf(await memberAt(id).readValue(), 'base64') }),
    writeCharacteristic: async (id, value, withResponse) => (
      await write(memberAt(id), Buffer.from(value, 'base64'), withResponse, mtu),
      { value }
    ),
    // It settles only when the monitoring ends.
    monitorCharacteristic: (id, transaction) =>
      new Promise((_, reject) => {
        const member = memberAt(id);
        const tell = () => events.emit('ReadEvent', [null, { value: textOf(member.value!, 'base64') }, transaction]);
        monitors.set(transaction, (error) => {
          member.removeEventListener('characteristicvaluechanged', tell);
          reject(error);
        });
        member.addEventListener('characteristicvaluechanged', tell);
        member.startNotifications().catch(reject);
      }),
    cancelTransaction: (transaction) => monitors.get(transaction)?.(failure(2)),
  };
  class NativeEventEmitter {
    addListener(name: string, listener) {
      events.on(name, listener);
      return { remove: () => events.off(name, listener) };
    }
  }
  const reactNative = { Platform: { OS: system }, NativeModules: { BlePlx }, NativeEventEmitter };
  const { BleManager } = load('react-native-ble-plx/lib/commonjs/index.js', {}, { 'react-native': reactNative });
  return (await new BleManager().devices([ID]))[0];
}

/** Gives `BleClient`, and the `BleDevice` that a scan would. */
export function capacitorClient(device: FakeBluetoothDevice, system: System) {
  const events = new EventEmitter();
  const listeners = new Map<string, () => unknown>();
  let services: Awaited<ReturnType<typeof discover>> = [];
  // Android asks for 512 by itself, and says -1 if the device has agreed on nothing.
  const mtu = system === 'ios' ? 185 : -1;
  const memberAt = ({ service, characteristic }) => {
    if (!device.gatt.connected) throw new Error('Not connected to device.');
    return services
      .find(({ uuid }) => uuid === service)!
      .members.find(({ uuid }) => fullUuid(uuid) === characteristic)!;
  };
  const writing = (withResponse: boolean) => (call) =>
    write(memberAt(call), Buffer.from(call.value.replaceAll(' ', ''), 'hex'), withResponse, Math.max(23, mtu));
  device.addEventListener('gattserverdisconnected', () => events.emit(`disconnected|${ID}`));

  const plugin = {
    async connect() {
      await device.gatt.connect();
      services = await discover(device);
    },
    disconnect: () => device.gatt.disconnect(),
    getMtu: () => ({ value: mtu }),
    getServices: () => ({
      services: services.map(({ uuid, members }) => ({
        uuid,
        characteristics: members.map((each) => ({ uuid: fullUuid(each.uuid), properties: each.properties })),
      })),
    }),
    read: async (call) => ({ value: textOf(await memberAt(call).readValue(), 'hex') }),
    write: writing(true),
    writeWithoutResponse: writing(false),
    startNotifications(call) {
      const member = memberAt(call);
      const name = `notification|${ID}|${call.service}|${call.characteristic}`;
      member.addEventListener('characteristicvaluechanged', () =>
        events.emit(name, { value: textOf(member.value!, 'hex') }),
      );
      return member.startNotifications();
    },
    removeListener: ({ callbackId }) => void listeners.get(callbackId)!(),
  };
  const methods = [...Object.keys(plugin).map((name) => ({ name, rtype: 'promise' })), { name: 'addListener' }];
  const Capacitor = {
    PluginHeaders: [{ name: 'BluetoothLe', methods }],
    nativePromise: async (_, method, call) => plugin[method](call),
    nativeCallback(_plugin, _method, { eventName }, listener) {
      events.on(eventName, listener);
      listeners.set(String(listeners.size), () => events.off(eventName, listener));
      return String(listeners.size - 1);
    },
  };
  const page = { Capacitor, console, CapacitorCustomPlatform: { name: system } };
  const { BleClient } = load('@capacitor-community/bluetooth-le', { globalThis: page });
  return { client: BleClient, found: { deviceId: ID, name: device.name } };
}

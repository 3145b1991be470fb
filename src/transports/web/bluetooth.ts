import { defer } from 'rxjs';
import type { UnsharedBytes } from '../../streams/bytes/bytes.js';
import { DiveStreamError } from '../../streams/errors.js';
import { ofKind, type Link, type Transport } from '../../streams/wire/link.js';
import { LOST_HINT } from '../ble/connecting.js';
import { gattLink } from '../ble/gatt-link.js';
import {
  unpadded, type GattCharacteristic, type GattDevice, type GattProperty, type GattService
} from '../ble/gatt.js';
import { Lifeline } from '../common/lifeline.js';
import { pairingDesk, type Pairing, type PairingDesk } from '../common/pairing.js';
import { bytesIn, isNamed, listenUntilClosed, type WebEventTarget } from './platform.js';

interface WebCharacteristic extends WebEventTarget {
  readonly uuid: string;
  readonly properties: Readonly<Record<GattProperty, boolean>>;
  readonly value?: DataView | null;
  readValue(): Promise<DataView>;
  writeValueWithResponse(data: UnsharedBytes): Promise<unknown>;
  writeValueWithoutResponse(data: UnsharedBytes): Promise<unknown>;
  startNotifications(): Promise<unknown>;
}

interface WebGattServer {
  connect(): Promise<unknown>;
  disconnect(): void;
  getPrimaryServices(): Promise<{ uuid: string; getCharacteristics(): Promise<WebCharacteristic[]> }[]>;
}

/** The part of Web Bluetooth's `BluetoothDevice` that is used. */
export interface WebBluetoothDevice extends WebEventTarget {
  readonly name?: string | null;
  readonly gatt?: WebGattServer | null;
}

/** Web Bluetooth rejects where it would give an empty list. */
const orNone = <T>(listing: Promise<T[]>): Promise<T[]> =>
  listing.catch((error: unknown) => (isNamed(error, 'NotFoundError') ? [] : Promise.reject(error)));

function characteristicOf(source: WebCharacteristic, line: Lifeline): GattCharacteristic {
  let onValue: ((value: Uint8Array) => void) | undefined;
  listenUntilClosed(line, source, 'characteristicvaluechanged', () => source.value && onValue?.(bytesIn(source.value)));
  return {
    uuid: source.uuid,
    has: (property) => source.properties[property],
    read: async () => bytesIn(await source.readValue()).slice(),
    write: (data, withResponse) =>
      withResponse ? source.writeValueWithResponse(data.slice()) : source.writeValueWithoutResponse(data.slice()),
    subscribe(listener) {
      onValue = listener;
      return source.startNotifications();
    },
  };
}

const servicesOf = async (server: WebGattServer, line: Lifeline): Promise<GattService[]> =>
  (await orNone(server.getPrimaryServices())).map((service) => ({
    uuid: service.uuid,
    characteristics: async () =>
      (await orNone(service.getCharacteristics())).map((source) => characteristicOf(source, line)),
  }));

/** A second link could share the connection, and each would hear the answers to the other. */
const inUse = new WeakSet<WebBluetoothDevice>();

async function linkTo(device: WebBluetoothDevice, name: string, line: Lifeline, desk: PairingDesk): Promise<Link> {
  const server = device.gatt;
  if (!server) throw new DiveStreamError('no-access', `This page is not allowed to connect to ${line.name}`);
  if (inUse.has(device)) throw new DiveStreamError('no-access', `${line.name} is already in use`);
  inUse.add(device);
  line.onClose(() => inUse.delete(device));
  const gatt: GattDevice = {
    advertisedName: () => name,
    mtu: () => undefined,
    connect: () => server.connect(),
    disconnect: async () => server.disconnect(),
    onDisconnect(listener) {
      device.addEventListener('gattserverdisconnected', listener);
      return () => device.removeEventListener('gattserverdisconnected', listener);
    },
    services: () => servicesOf(server, line),
  };
  return gattLink(gatt, line, desk);
}

/** A device that Web Bluetooth has granted, with the `optionalServices` of `bluetoothFilters`. */
export function webBluetooth(device: WebBluetoothDevice, pairing: Pairing = {}): Transport {
  const desk = pairingDesk(pairing);
  // Taken now, since connecting may replace the advertised name with another.
  const name = unpadded(device.name) ?? '';
  return ofKind(
    'ble',
    defer(() => {
      const line = new Lifeline(name || 'the Bluetooth device', LOST_HINT);
      return line.open(() => linkTo(device, name, line, desk));
    }),
  );
}

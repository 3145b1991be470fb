import { fromBase64, toBase64 } from '../../streams/bytes/base64.js';
import type { Transport } from '../../streams/wire/link.js';
import type { Pairing } from '../common/pairing.js';
import { gattTransport } from './gatt-transport.js';
import { unpadded, type GattCharacteristic, type GattDevice, type GattProperty } from './gatt.js';

interface PlxSubscription {
  remove(): void;
}

interface PlxCharacteristic {
  readonly uuid: string;
  readonly isReadable: boolean;
  readonly isWritableWithResponse: boolean;
  readonly isWritableWithoutResponse: boolean;
  readonly isNotifiable: boolean;
  readonly isIndicatable: boolean;
  read(): Promise<{ value: string | null }>;
  writeWithResponse(base64: string): Promise<unknown>;
  writeWithoutResponse(base64: string): Promise<unknown>;
  monitor(listener: (error: Error | null, changed: { value: string | null } | null) => void): PlxSubscription;
}

/** The part of react-native-ble-plx's `Device` that is used. */
export interface BlePlxDevice {
  readonly name: string | null;
  readonly localName: string | null;
  connect(options: { requestMTU: number }): Promise<unknown>;
  cancelConnection(): Promise<unknown>;
  onDisconnected(listener: () => void): PlxSubscription;
  discoverAllServicesAndCharacteristics(): Promise<{ mtu: number }>;
  services(): Promise<{ uuid: string; characteristics(): Promise<PlxCharacteristic[]> }[]>;
}

const FLAGS = {
  read: 'isReadable',
  write: 'isWritableWithResponse',
  writeWithoutResponse: 'isWritableWithoutResponse',
  notify: 'isNotifiable',
  indicate: 'isIndicatable',
} satisfies Record<GattProperty, keyof PlxCharacteristic>;

/** Android stays at 23 unless it is asked. This holds the largest packet of any dive computer. */
const WANTED_MTU = 247;
/** The library does not say when notifications are on, only if they fail. This is a few exchanges on the radio, in milliseconds. */
const SUBSCRIBING_TIME = 300;

function characteristicOf(
  source: PlxCharacteristic,
  monitors: Map<PlxCharacteristic, PlxSubscription>,
): GattCharacteristic {
  return {
    uuid: source.uuid,
    has: (property) => source[FLAGS[property]],
    read: async () => fromBase64((await source.read()).value ?? ''),
    write: (data, withResponse) =>
      withResponse ? source.writeWithResponse(toBase64(data)) : source.writeWithoutResponse(toBase64(data)),
    subscribe: (listener) =>
      new Promise((resolve, reject) => {
        monitors.get(source)?.remove();
        monitors.set(
          source,
          source.monitor((error, changed) => (error ? reject(error) : listener(fromBase64(changed?.value ?? '')))),
        );
        setTimeout(resolve, SUBSCRIBING_TIME);
      }),
  };
}

/** A device that react-native-ble-plx has found in a scan. Stop the scan first. */
export function blePlx(device: BlePlxDevice, pairing?: Pairing): Transport {
  const monitors = new Map<PlxCharacteristic, PlxSubscription>();
  let mtu: number | undefined;
  const gatt: GattDevice = {
    // On iOS `name` is the one that an earlier connection told.
    advertisedName: () => unpadded(device.localName) ?? unpadded(device.name),
    mtu: () => mtu,
    connect: () => device.connect({ requestMTU: WANTED_MTU }),
    // A monitor ends with its connection. To remove it first would start a write that hanging up then breaks off.
    disconnect: () => (monitors.clear(), device.cancelConnection()),
    onDisconnect(listener) {
      const subscription = device.onDisconnected(listener);
      return () => subscription.remove();
    },
    async services() {
      // iOS agrees on the MTU only after it has connected.
      ({ mtu } = await device.discoverAllServicesAndCharacteristics());
      return (await device.services()).map((service) => ({
        uuid: service.uuid,
        characteristics: async () => (await service.characteristics()).map((each) => characteristicOf(each, monitors)),
      }));
    },
  };
  return gattTransport(gatt, pairing);
}

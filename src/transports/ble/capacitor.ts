import type { Transport } from '../../streams/wire/link.js';
import type { Pairing } from '../common/pairing.js';
import { bytesIn } from '../web/platform.js';
import { gattTransport } from './gatt-transport.js';
import { unpadded, type GattCharacteristic, type GattDevice, type GattProperty } from './gatt.js';

type Place = [deviceId: string, service: string, characteristic: string];
type Limit = { timeout: number };

interface CapacitorCharacteristic {
  readonly uuid: string;
  readonly properties: Readonly<Record<GattProperty, boolean>>;
}

/** The part of @capacitor-community/bluetooth-le's `BleClient` that is used. */
export interface CapacitorBleClient {
  connect(deviceId: string, onDisconnect: () => void, options: Limit): Promise<unknown>;
  disconnect(deviceId: string): Promise<unknown>;
  getServices(deviceId: string): Promise<{ uuid: string; characteristics: CapacitorCharacteristic[] }[]>;
  getMtu(deviceId: string): Promise<number>;
  read(...values: [...Place, options: Limit]): Promise<DataView>;
  write(...values: [...Place, value: DataView, options: Limit]): Promise<unknown>;
  writeWithoutResponse(...values: [...Place, value: DataView, options: Limit]): Promise<unknown>;
  startNotifications(...values: [...Place, callback: (value: DataView) => void, options: Limit]): Promise<unknown>;
}

/** A `BleDevice`, or a `ScanResult`, which also has the advertised name. */
export type CapacitorDevice =
  { deviceId: string; name?: string } | { device: { deviceId: string; name?: string }; localName?: string };

/** The library runs its calls in turn, so one must give up before we do. Its own 5 s are too few for a Seac. */
const LIMIT: Limit = { timeout: 11_000 };

const LEAST_MTU = 23;

const characteristicOf = (
  client: CapacitorBleClient,
  place: Place,
  { uuid, properties }: CapacitorCharacteristic,
): GattCharacteristic => ({
  uuid,
  has: (property) => properties[property],
  read: async () => bytesIn(await client.read(...place, LIMIT)),
  write: (data, withResponse) =>
    client[withResponse ? 'write' : 'writeWithoutResponse'](...place, new DataView(data.slice().buffer), LIMIT),
  subscribe: (listener) => client.startNotifications(...place, (value) => listener(bytesIn(value)), LIMIT),
});

/** A device that @capacitor-community/bluetooth-le has found. `client` is its `BleClient`, once initialized. */
export function capacitorBle(client: CapacitorBleClient, found: CapacitorDevice, pairing?: Pairing): Transport {
  const { deviceId, name } = 'device' in found ? found.device : found;
  const listeners = new Set<() => void>();
  let mtu: number | undefined;
  const gatt: GattDevice = {
    advertisedName: () => unpadded('device' in found ? found.localName : undefined) ?? unpadded(name),
    mtu: () => mtu,
    connect: () => client.connect(deviceId, () => listeners.forEach((listener) => listener()), LIMIT),
    disconnect: () => client.disconnect(deviceId),
    onDisconnect(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    async services() {
      // A browser cannot tell, and Android gives -1 if the device has not agreed on more than the least.
      mtu = await client.getMtu(deviceId).then(
        (told) => Math.max(told, LEAST_MTU),
        () => undefined,
      );
      return (await client.getServices(deviceId)).map(({ uuid, characteristics }) => ({
        uuid,
        characteristics: async () =>
          characteristics.map((each) => characteristicOf(client, [deviceId, uuid, each.uuid], each)),
      }));
    },
  };
  return gattTransport(gatt, pairing);
}

import { fullUuid, unpadded, type GattCharacteristic, type GattDevice } from './gatt.js';

interface Emitter {
  on(event: string, listener: (...values: never[]) => void): unknown;
  removeListener(event: string, listener: (...values: never[]) => void): unknown;
}

/** The part of noble that is used, which its forks share. */
export interface Noble extends Emitter {
  readonly state: string;
  startScanningAsync(services: string[], allowDuplicates: boolean): Promise<unknown>;
  stopScanning(): unknown;
}

export interface NoblePeripheral extends Emitter {
  readonly id: string;
  /** Empty or `unknown` on macOS. */
  readonly address: string;
  readonly advertisement: { localName?: string };
  readonly mtu: number | null;
  readonly state: string;
  connectAsync(): Promise<unknown>;
  cancelConnect(): unknown;
  disconnectAsync(): Promise<unknown>;
  discoverServicesAsync(uuids: string[]): Promise<NobleService[]>;
}

interface NobleService {
  readonly uuid: string;
  discoverCharacteristicsAsync(uuids: string[]): Promise<NobleCharacteristic[]>;
}

interface NobleCharacteristic extends Emitter {
  readonly uuid: string;
  readonly properties: string[];
  readAsync(): Promise<Uint8Array>;
  writeAsync(data: Buffer, withoutResponse: boolean): Promise<unknown>;
  subscribeAsync(): Promise<unknown>;
}

function characteristicOf(source: NobleCharacteristic): GattCharacteristic {
  let onValue: ((value: Uint8Array) => void) | undefined;
  source.on('data', (value: Uint8Array, isNotification: boolean) => {
    // The answers to reads come this way too.
    if (isNotification) onValue?.(value);
  });
  return {
    uuid: fullUuid(source.uuid),
    has: (property) => source.properties.includes(property),
    read: async () => new Uint8Array(await source.readAsync()),
    write: (data, withResponse) => source.writeAsync(Buffer.from(data), !withResponse),
    subscribe(listener) {
      onValue = listener;
      return source.subscribeAsync();
    },
  };
}

export const nameOf = ({ advertisement }: NoblePeripheral): string | undefined => unpadded(advertisement.localName);

export const addressOf = ({ address, id }: NoblePeripheral): string =>
  address && address !== 'unknown' ? address : id;

export const gattDeviceOf = (peripheral: NoblePeripheral): GattDevice => ({
  advertisedName: () => nameOf(peripheral),
  mtu: () => peripheral.mtu ?? undefined,
  services: async () =>
    (await peripheral.discoverServicesAsync([])).map((service) => ({
      uuid: fullUuid(service.uuid),
      characteristics: async () => (await service.discoverCharacteristicsAsync([])).map(characteristicOf),
    })),
});

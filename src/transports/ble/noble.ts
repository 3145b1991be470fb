import { Observable, take } from 'rxjs';
import { ATT_HEADER_SIZE, unpadded, type GattCharacteristic, type GattDevice } from './gatt.js';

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
  readonly advertisement: { localName?: string | null };
  readonly rssi?: number;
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
  removeAllListeners?(event: string): unknown;
}

function characteristicOf(source: NobleCharacteristic): GattCharacteristic {
  let onValue: ((value: Uint8Array) => void) | undefined;
  source.on('data', (value: Uint8Array, isNotification: boolean) => {
    // The answers to reads come this way too.
    if (isNotification) onValue?.(value);
  });
  return {
    uuid: source.uuid,
    has: (property) => source.properties.includes(property),
    read: async () => new Uint8Array(await source.readAsync()),
    write(data, withResponse) {
      // A write whose refusal went unreported is still listening.
      source.removeAllListeners?.('write');
      return source.writeAsync(Buffer.from(data), !withResponse);
    },
    subscribe(listener) {
      onValue = listener;
      return source.subscribeAsync();
    },
  };
}

export const eventsOf = <T>(source: Emitter, name: string): Observable<T> =>
  new Observable((subscriber) => {
    const pass = (value: T): void => subscriber.next(value);
    source.on(name, pass);
    return () => source.removeListener(name, pass);
  });

export function nameOf({ advertisement, id }: NoblePeripheral): string | undefined {
  const name = unpadded(advertisement.localName);
  // BlueZ calls a device that has no name by its address.
  return name?.includes('-') && name.replaceAll('-', '').toLowerCase() === id ? undefined : name;
}

export const addressOf = ({ address, id }: NoblePeripheral): string =>
  address && address !== 'unknown' ? address : id;

/** macOS, which names a device by a UUID, tells how much a packet holds, where the others tell its whole size. */
const mtuOf = ({ mtu, id }: NoblePeripheral): number | undefined =>
  mtu ? mtu + (id.length === 32 ? ATT_HEADER_SIZE : 0) : undefined;

const wanted = new WeakSet<NoblePeripheral>();

async function connectTo(peripheral: NoblePeripheral): Promise<void> {
  wanted.add(peripheral);
  if (peripheral.state !== 'connected') await peripheral.connectAsync();
}

async function release(peripheral: NoblePeripheral): Promise<void> {
  wanted.delete(peripheral);
  const hangUp = (): Promise<unknown> => peripheral.disconnectAsync().catch(() => undefined);
  if (peripheral.state === 'connected') await hangUp();
  if (peripheral.state !== 'connecting') return;
  try {
    peripheral.cancelConnect();
  } catch {
    // @abandonware/noble has that call only on Linux. Elsewhere disconnecting does it, and may never be confirmed.
    void hangUp();
  }
  // A try that was called off may succeed all the same.
  eventsOf(peripheral, 'connect')
    .pipe(take(1))
    .subscribe(() => !wanted.has(peripheral) && peripheral.state === 'connected' && void hangUp());
}

export function gattDeviceOf(peripheral: NoblePeripheral): GattDevice {
  // Taken now, since a later advertisement may lack the name, and connecting may replace it with another.
  const name = nameOf(peripheral);
  return {
    advertisedName: () => name ?? nameOf(peripheral),
    mtu: () => mtuOf(peripheral),
    connect: () => connectTo(peripheral),
    disconnect: () => release(peripheral),
    onDisconnect(listener) {
      peripheral.on('disconnect', listener);
      return () => void peripheral.removeListener('disconnect', listener);
    },
    services: async () =>
      (await peripheral.discoverServicesAsync([])).map((service) => ({
        uuid: service.uuid,
        characteristics: async () => (await service.discoverCharacteristicsAsync([])).map(characteristicOf),
      })),
  };
}

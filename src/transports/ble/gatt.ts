// A Bluetooth LE device, in terms that any GATT library can supply.

export type GattProperty = 'read' | 'write' | 'writeWithoutResponse' | 'notify' | 'indicate';

export interface GattCharacteristic {
  /** In any usual form: short or long, in either case, with or without dashes. */
  readonly uuid: string;
  has(property: GattProperty): boolean;
  read(): Promise<Uint8Array>;
  write(data: Uint8Array, withResponse: boolean): Promise<unknown>;
  /** Settles when the device has confirmed. A later listener replaces an earlier one. */
  subscribe(listener: (value: Uint8Array) => void): Promise<unknown>;
}

export interface GattService {
  readonly uuid: string;
  characteristics(): Promise<GattCharacteristic[]>;
}

/** No call is made while another is pending, and each may take 12 seconds. */
export interface GattDevice {
  /** The name in its advertisement. Some Oceanics want to hear it back. */
  advertisedName(): string | undefined;
  /** The size of an ATT packet, with its header, where the system tells it. */
  mtu(): number | undefined;
  connect(): Promise<unknown>;
  /** Also calls off a connection that the system is still trying to make. */
  disconnect(): Promise<unknown>;
  /** Gives the function that removes the listener. */
  onDisconnect(listener: () => void): () => void;
  services(): Promise<GattService[]>;
}

export const ATT_HEADER_SIZE = 3;

const STANDARD_TAIL = '-0000-1000-8000-00805f9b34fb';

/** All 128 bits, in lower case and with dashes. */
export function fullUuid(uuid: string): string {
  const digits = uuid.toLowerCase().replaceAll('-', '');
  if (digits.length <= 8) return digits.padStart(8, '0') + STANDARD_TAIL;
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const isStandard = (uuid: string): boolean => uuid.endsWith(STANDARD_TAIL);

/** Some devices pad their names with zero bytes. */
export const unpadded = (name?: string | null): string | undefined => name?.split('\0')[0]!.trim() || undefined;

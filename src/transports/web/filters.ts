// Each gives the whole argument of its chooser. Where the catalogue does not know how a model shows, nothing is hidden.
import type { ByteLinkKind, UsbId } from '../../streams/wire/link.js';
import { KNOWN_SERVICES } from '../ble/profiles.js';
import { namePrefixes } from './name-prefixes.js';

type PortFilter = { usbVendorId: number; usbProductId: number } | { bluetoothServiceClassId: string };
type NameFilters = { filters: { namePrefix: string }[] } | { acceptAllDevices: true };

const SERIAL_PORT_PROFILE = '00001101-0000-1000-8000-00805f9b34fb';

/** For `navigator.serial.requestPort`. */
export function serialFilters({ usbId }: { usbId?: UsbId }, kind: ByteLinkKind = 'serial'): { filters?: PortFilter[] } {
  if (kind === 'bluetooth') return { filters: [{ bluetoothServiceClassId: SERIAL_PORT_PROFILE }] };
  return usbId ? { filters: [{ usbVendorId: usbId.vendorId, usbProductId: usbId.productId }] } : {};
}

/** For `navigator.usb.requestDevice`. */
export const usbFilters = ({ usbId }: { usbId?: UsbId }): { filters: UsbId[] } => ({
  filters: usbId ? [{ ...usbId }] : [],
});

/** For `navigator.hid.requestDevice`. */
export const hidFilters = usbFilters;

/** For `navigator.bluetooth.requestDevice`. A page can use only the services that it names there. */
export function bluetoothFilters({
  advertises,
}: {
  advertises?: RegExp;
}): NameFilters & { optionalServices: string[] } {
  const filters = (advertises ? namePrefixes(advertises) : []).map((namePrefix) => ({ namePrefix }));
  return { ...(filters.length > 0 ? { filters } : { acceptAllDevices: true }), optionalServices: [...KNOWN_SERVICES] };
}

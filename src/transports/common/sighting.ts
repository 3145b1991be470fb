import type { Transport, TransportKind, UsbId } from '../../streams/wire/link.js';
import type { Pairing } from './pairing.js';

/** Something that is plugged in or in range, and may be a dive computer. */
export interface Sighting {
  kind: TransportKind;
  /** What `serial`, `hid`, `usb` or `ble` takes to reach it. */
  address: string;
  /** What it calls itself. */
  name?: string;
  usbId?: UsbId;
  transport(pairing?: Pairing): Transport;
}

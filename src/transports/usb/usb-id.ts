import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { UsbId } from '../../streams/wire/link.js';
import type { Sighting } from '../common/sighting.js';

/** An address that a scan gave, or a model, which stands for the first device with its USB id. */
export type UsbTarget = string | { usbId?: UsbId };

export const PLUGGED_IN_HINT = 'Check that the cable is plugged in and the device switched on.';

/** As in `1493:0030`. */
export const usbIdText = ({ vendorId, productId }: UsbId): string =>
  [vendorId, productId].map((id) => id.toString(16).padStart(4, '0')).join(':');

export function addressFor(target: UsbTarget): string {
  const address = typeof target === 'string' ? target : target.usbId && usbIdText(target.usbId);
  if (!address) throw new DiveStreamError('invalid-argument', 'This model has no USB id to look for');
  return address;
}

export function pluggedIn<T extends Pick<Sighting, 'address' | 'usbId'>>(target: UsbTarget, present: T[]): T {
  const wanted = addressFor(target);
  const found = present.find(({ address, usbId }) => address === wanted || usbIdText(usbId!) === wanted.toLowerCase());
  if (found) return found;
  throw new DiveStreamError('no-device', `No USB device ${wanted} is plugged in`, { hint: PLUGGED_IN_HINT });
}

/** The platforms say little more than that opening failed, and for a device that is there the cause is nearly always this. */
export const cannotOpen = (name: string, cause: unknown): DiveStreamError =>
  new DiveStreamError('no-access', `Cannot open ${name} (${messageOf(cause)})`, {
    hint: 'Close any other program that uses it. On Linux, add the udev rule that "divestream doctor" shows.',
    cause,
  });

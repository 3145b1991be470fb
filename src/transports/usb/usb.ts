import { concatMap, defer } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import { ofKind, type Transport, type UsbId } from '../../streams/wire/link.js';
import { loadOptional } from '../common/native.js';
import type { Sighting } from '../common/sighting.js';
import { addressFor, pluggedIn, usbIdText, type UsbTarget } from './usb-id.js';
import { webUsb, type WebUsbDevice } from './webusb.js';

/** The part of WebUSB's `navigator.usb` that is used. */
export interface UsbBus {
  getDevices(): Promise<WebUsbDevice[]>;
}

export interface UsbOptions {
  /** Stands in for the usb package, as in tests. */
  usbBus?: UsbBus;
}

async function systemBus(): Promise<UsbBus> {
  const { WebUSB } = await loadOptional<{ WebUSB: new (options: object) => UsbBus }>('usb', 'USB');
  return new WebUSB({ allowAllDevices: true });
}

/** For a string that the system lacks, the usb package opens the device, and throws if it may not. */
function stringOf(device: WebUsbDevice, name: 'serialNumber' | 'productName'): string | undefined {
  try {
    return device[name] ?? undefined;
  } catch {
    return undefined;
  }
}

type Plugged = Omit<Sighting, 'kind' | 'transport'> & { device: WebUsbDevice };

/** Only the devices that matter are asked for their strings. */
async function plugged({ usbBus }: UsbOptions, matters: (id: UsbId) => boolean): Promise<Plugged[]> {
  const devices = await (usbBus ?? (await systemBus())).getDevices().catch((cause: unknown) => {
    throw new DiveStreamError('no-device', `This computer shows no USB bus (${messageOf(cause)})`, {
      hint: 'A container or a virtual machine must be given the USB device by its host.',
      cause,
    });
  });
  return devices.filter(matters).map((device) => ({
    address: [usbIdText(device), stringOf(device, 'serialNumber')].filter(Boolean).join(':'),
    name: stringOf(device, 'productName'),
    usbId: { vendorId: device.vendorId, productId: device.productId },
    device,
  }));
}

export const usbSightings = async (options: UsbOptions, matters: (id: UsbId) => boolean): Promise<Sighting[]> =>
  (await plugged(options, matters)).map(({ address, name, usbId }) => ({
    kind: 'usb',
    address,
    name,
    usbId,
    transport: () => usb(address, options),
  }));

/** A USB device that is neither a serial port nor HID. */
export function usb(target: UsbTarget, options: UsbOptions = {}): Transport {
  const present = defer(() => {
    const wanted = addressFor(target).toLowerCase();
    return plugged(options, (id) => wanted.startsWith(usbIdText(id)));
  });
  return ofKind('usb', present.pipe(concatMap((devices) => webUsb(pluggedIn(target, devices).device))));
}

import { concatMap, defer } from 'rxjs';
import { DiveStreamError, messageOf } from '../streams/errors.js';
import { ofKind, type Transport } from '../streams/link.js';
import { loadOptional } from './native.js';
import type { Sighting } from './sighting.js';
import { pluggedIn, usbIdText, type UsbTarget } from './usb-id.js';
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

async function plugged({
  usbBus,
}: UsbOptions): Promise<(Omit<Sighting, 'kind' | 'transport'> & { device: WebUsbDevice })[]> {
  const devices = await (usbBus ?? (await systemBus())).getDevices().catch((cause: unknown) => {
    throw new DiveStreamError('no-device', `This computer shows no USB bus (${messageOf(cause)})`, {
      hint: 'A container or a virtual machine must be given the USB device by its host.',
      cause,
    });
  });
  return devices.map((device) => ({
    address: [usbIdText(device), device.serialNumber].filter(Boolean).join(':'),
    name: device.productName ?? undefined,
    usbId: { vendorId: device.vendorId, productId: device.productId },
    device,
  }));
}

export const usbSightings = async (options: UsbOptions = {}): Promise<Sighting[]> =>
  (await plugged(options)).map(({ address, name, usbId }) => ({
    kind: 'usb',
    address,
    name,
    usbId,
    transport: () => usb(address, options),
  }));

/** A USB device that is neither a serial port nor HID. */
export const usb = (target: UsbTarget, options: UsbOptions = {}): Transport =>
  ofKind('usb', defer(() => plugged(options)).pipe(concatMap((present) => webUsb(pluggedIn(target, present).device))));

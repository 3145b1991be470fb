import { asyncScheduler, concatMap, defer, type Observable } from 'rxjs';
import { ofKind, type Link, type Transport } from '../../streams/wire/link.js';
import { action } from '../common/action.js';
import { Lifeline } from '../common/lifeline.js';
import { loadOptional, notInstalled } from '../common/native.js';
import type { Sighting } from '../common/sighting.js';
import { cannotOpen, PLUGGED_IN_HINT, pluggedIn, type UsbTarget } from '../usb/usb-id.js';

/** The part of node-hid that is used. */
export interface NodeHid {
  devicesAsync(): Promise<{ path?: string; vendorId: number; productId: number; product?: string }[]>;
  HIDAsync: { open(path: string): Promise<NodeHidDevice> };
}

interface NodeHidDevice {
  on(event: 'data', listener: (report: Uint8Array) => void): unknown;
  on(event: 'error', listener: (cause: unknown) => void): unknown;
  write(report: Buffer): Promise<unknown>;
  close(): Promise<unknown>;
}

export interface HidOptions {
  /** Stands in for node-hid, as in tests. */
  nodeHid?: NodeHid;
}

const PURPOSE = 'USB HID';
const NEEDS = 'On Linux it needs the libraries libudev and libusb-1.0.';

const load = async ({ nodeHid }: HidOptions): Promise<NodeHid> =>
  nodeHid ?? (await loadOptional<{ default: NodeHid }>('node-hid', PURPOSE, NEEDS)).default;

export async function hidSightings(options: HidOptions = {}): Promise<Sighting[]> {
  const library = await load(options);
  // Its binary loads at this first use.
  const devices = await library
    .devicesAsync()
    .catch((cause: unknown) => Promise.reject(notInstalled('node-hid', PURPOSE, cause, NEEDS)));
  return devices.flatMap(({ path, vendorId, productId, product }): Sighting[] =>
    path
      ? [
          {
            kind: 'usbhid',
            address: path,
            name: product,
            usbId: { vendorId, productId },
            transport: () => hid(path, options),
          },
        ]
      : [],
  );
}

function linkTo(path: string, options: HidOptions): Observable<Link> {
  const line = new Lifeline(path, PLUGGED_IN_HINT);
  return line.open(async () => {
    const opening = load(options).then(({ HIDAsync }) => HIDAsync.open(path));
    line.onClose(async () => (await opening).close());
    const device = await line.attempt(() => opening).catch((cause: unknown) => Promise.reject(cannotOpen(path, cause)));
    device.on('error', (cause) => line.lose(cause));
    device.on('data', line.deliver);
    return {
      kind: 'usbhid',
      name: path,
      scheduler: asyncScheduler,
      incoming: line.incoming,
      write: (report) => action(() => line.call('writing', () => device.write(Buffer.from(report)))),
      close: line.close,
    };
  });
}

/** A USB HID device. It is looked for anew by each subscriber, since its path may change when it is plugged in again. */
export const hid = (target: UsbTarget, options: HidOptions = {}): Transport =>
  ofKind(
    'usbhid',
    defer(() => hidSightings(options)).pipe(
      concatMap((present) => linkTo(pluggedIn(target, present).address, options)),
    ),
  );

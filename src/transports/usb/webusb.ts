import { asyncScheduler, defer, of } from 'rxjs';
import { ByteQueue } from '../../streams/bytes/byte-queue.js';
import { NO_BYTES, type UnsharedBytes } from '../../streams/bytes/bytes.js';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import { ofKind, type Link, type Transport, type UsbId } from '../../streams/wire/link.js';
import { action } from '../common/action.js';
import { Lifeline } from '../common/lifeline.js';
import { cannotOpen, PLUGGED_IN_HINT, usbIdText } from './usb-id.js';

interface UsbEndpoint {
  endpointNumber: number;
  direction: string;
  type: string;
  packetSize: number;
}

interface UsbSetup {
  requestType: 'vendor';
  recipient: 'device';
  request: number;
  value: number;
  index: number;
}

/** The part of WebUSB's `USBDevice` that is used. Only the usb package heeds `timeout`. */
export interface WebUsbDevice extends UsbId {
  opened?: boolean;
  productName?: string | null;
  serialNumber?: string | null;
  configuration?: { interfaces: { interfaceNumber: number; alternate: { endpoints: UsbEndpoint[] } }[] } | null;
  open(): Promise<unknown>;
  close(): Promise<unknown>;
  selectConfiguration(value: number): Promise<unknown>;
  claimInterface(number: number): Promise<unknown>;
  releaseInterface(number: number): Promise<unknown>;
  controlTransferOut(setup: UsbSetup, data: UnsharedBytes): Promise<{ status?: string }>;
  transferOut(endpoint: number, data: UnsharedBytes): Promise<{ status?: string }>;
  transferIn(endpoint: number, length: number, timeout?: number): Promise<{ status?: string; data?: DataView }>;
}

/** A transfer ends with a short packet, at this many bytes, or after this many milliseconds of silence. */
const TRANSFER_SIZE = 8192;
const TRANSFER_SILENCE = 1000;

async function succeeded<T extends { status?: string }>(transfer: Promise<T>): Promise<T> {
  const result = await transfer;
  if (result.status !== 'ok') throw new Error(`the transfer ended with "${result.status}"`);
  return result;
}

/** Asks for one packet at a time, since the usb package throws away what a transfer holds when it times out. */
function packetFetcher(device: WebUsbDevice, endpoint: UsbEndpoint, line: Lifeline): () => Promise<void> {
  const gathered = new ByteQueue();
  const endTransfer = (): void => line.deliver(gathered.take());
  return async () => {
    const silence = gathered.length > 0 ? setTimeout(endTransfer, TRANSFER_SILENCE) : undefined;
    try {
      const { endpointNumber, packetSize } = endpoint;
      const { data } = await succeeded(device.transferIn(endpointNumber, packetSize, TRANSFER_SILENCE));
      if (data?.byteLength) gathered.push(new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice());
      if (data?.byteLength !== packetSize || gathered.length >= TRANSFER_SIZE) endTransfer();
    } catch (error) {
      if (!/timed? ?out|cancel/i.test(messageOf(error))) throw error;
      endTransfer();
    } finally {
      clearTimeout(silence);
    }
  };
}

/** Where a browser gives null for a device that is not configured, the usb package throws. */
function isConfigured(device: WebUsbDevice): boolean {
  try {
    return Boolean(device.configuration);
  } catch {
    return false;
  }
}

async function claim(device: WebUsbDevice, line: Lifeline): Promise<UsbEndpoint[]> {
  if (device.opened) throw new Error('it is already in use');
  const opening = device.open();
  line.onClose(() => opening.then(() => device.close()));
  await opening;
  if (!isConfigured(device)) await device.selectConfiguration(1);
  const [first] = device.configuration?.interfaces ?? [];
  if (!first) return [];
  await device.claimInterface(first.interfaceNumber);
  line.onClose(() => device.releaseInterface(first.interfaceNumber));
  return first.alternate.endpoints.filter(({ type }) => type === 'bulk');
}

async function linkTo(device: WebUsbDevice, line: Lifeline): Promise<Link> {
  const endpoints = await line
    .attempt(() => claim(device, line))
    .catch((cause: unknown) => Promise.reject(cannotOpen(line.name, cause)));
  const endpoint = (direction: string): UsbEndpoint => {
    const found = endpoints.find((candidate) => candidate.direction === direction);
    if (found) return found;
    throw new DiveStreamError('unsupported', `${line.name} has no bulk endpoint "${direction}"`);
  };
  return {
    kind: 'usb',
    name: line.name,
    scheduler: asyncScheduler,
    incoming: line.incoming,
    poll: line.polling(packetFetcher(device, endpoint('in'), line)),
    write: (data) =>
      action(() =>
        line.call('writing', () => succeeded(device.transferOut(endpoint('out').endpointNumber, data.slice()))),
      ),
    control(control) {
      if (control.type !== 'vendor-request') return of(NO_BYTES);
      const { request, value, index } = control;
      const setup: UsbSetup = { requestType: 'vendor', recipient: 'device', request, value, index };
      return defer(() =>
        line
          .call('a request', () => succeeded(device.controlTransferOut(setup, new Uint8Array())))
          .then(() => NO_BYTES),
      );
    },
    close: line.close,
  };
}

/** The bulk endpoints of a device's first interface, and its vendor requests. */
export const webUsb = (device: WebUsbDevice): Transport =>
  ofKind(
    'usb',
    defer(() => {
      const line = new Lifeline(`USB device ${usbIdText(device)}`, PLUGGED_IN_HINT);
      return line.open(() => linkTo(device, line));
    }),
  );

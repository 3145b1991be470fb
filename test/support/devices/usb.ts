// Stand-ins for a `USBDevice` and for node-hid, with emulators behind them.
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { UsbId } from '../../../src/index.js';
import type { NodeHid, WebUsbDevice } from '../../../src/node.js';
import { bytes, littleEndian, slices } from '../../../src/streams/index.js';
import type { Emulator, EmulatorPort } from '../../../src/testing/index.js';

const PACKET_SIZE = 64;
const endpoint = (endpointNumber: number, direction: string, type: string) => ({
  endpointNumber,
  direction,
  type,
  packetSize: PACKET_SIZE,
});

const throwing = (message: string) => ({
  get() {
    throw new Error(message);
  },
  configurable: true,
});

/** A device whose strings the system lacks, so that the usb package opens it for them, which its user may not. */
export const withoutStrings = <T extends UsbId>(device: T) =>
  Object.defineProperties(device, {
    serialNumber: throwing('open error: permission denied (errno 13)'),
    productName: throwing('open error: permission denied (errno 13)'),
  }) as T & WebUsbDevice;

/**
 * As the usb package has it: a transfer that times out loses what it held, and a device that is not configured throws
 * when asked how it is. It sends no empty packet to end an answer.
 */
export function fakeUsbDevice(emulator: Emulator, usbId: UsbId) {
  const state = { isOpen: false, isClaimed: false, isUnplugged: false };
  const packets: Uint8Array[] = [];
  let port: EmulatorPort;
  const requireClaim = () => {
    if (state.isUnplugged) throw new Error('transferIn error: Disconnected');
    if (!state.isClaimed) throw new Error('The interface is not claimed');
  };
  const send = async (data: Uint8Array) => (requireClaim(), port.receive(data), { status: 'ok' });
  const endpoints = [endpoint(3, 'in', 'interrupt'), endpoint(2, 'in', 'bulk'), endpoint(1, 'out', 'bulk')];
  const device: WebUsbDevice = {
    ...usbId,
    productName: 'Fake',
    async open() {
      Object.assign(state, { isOpen: true, isUnplugged: false });
      packets.length = 0;
      port = emulator.connect((answer) => packets.push(...slices(answer, PACKET_SIZE)));
    },
    close: async () => (state.isOpen = false),
    selectConfiguration: async () =>
      Object.defineProperty(device, 'configuration', {
        value: { interfaces: [{ interfaceNumber: 0, alternate: { endpoints } }] },
      }),
    claimInterface: async () => (state.isClaimed = true),
    releaseInterface: async () => (state.isClaimed = false),
    controlTransferOut: ({ request, value, index }, data) =>
      send(bytes(0x40, request, littleEndian(value, 2), littleEndian(index, 2), littleEndian(data.length, 2))),
    transferOut: (_, data) => send(data),
    async transferIn(number, length, timeout = 1000) {
      let held = bytes();
      for (const deadline = Date.now() + timeout; Date.now() < deadline;) {
        requireClaim();
        const packet = number === 2 ? packets.shift() : undefined;
        if (!packet) await sleep(2);
        else held = bytes(held, packet);
        if (packet && (packet.length < PACKET_SIZE || held.length >= length))
          return { status: 'ok', data: new DataView(held.slice(0, length).buffer) };
      }
      throw new Error('transferIn error: Cancelled');
    },
  };
  Object.defineProperty(device, 'configuration', throwing('configuration error: device is not configured'));
  return { device, state };
}

export function fakeNodeHid(emulator: Emulator, usbId: UsbId) {
  const state = { isOpen: false, unplug: () => undefined as unknown };
  const nodeHid: NodeHid = {
    devicesAsync: async () => [
      { path: '/dev/hidraw0', vendorId: 0x046d, productId: 0xc077, product: 'Mouse' },
      { path: '/dev/hidraw1', ...usbId, product: 'Fake' },
    ],
    HIDAsync: {
      async open(path) {
        if (path !== '/dev/hidraw1') throw new Error(`cannot open device with path ${path}`);
        const events = new EventEmitter();
        const port = emulator.connect((report) => setImmediate(() => events.emit('data', Buffer.from(report))));
        Object.assign(state, { isOpen: true, unplug: () => events.emit('error', 'could not read from HID device') });
        return Object.assign(events, {
          write: async (report: Buffer) => port.receive(new Uint8Array(report)),
          close: async () => (state.isOpen = false),
        });
      },
    },
  };
  return { nodeHid, state };
}

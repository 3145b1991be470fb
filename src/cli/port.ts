import { DiveStreamError, type Transport } from '../index.js';
import { ble, hid, serial, tcp, usb, type RadioName } from '../node.js';
import { pairingFor } from './pairing.js';

export const PORT_KINDS = ['serial', 'bluetooth', 'ble', 'usbhid', 'usb', 'irda', 'tcp'] as const;
export type PortKind = (typeof PORT_KINDS)[number];

const MAC_ADDRESS = /^([0-9a-f]{2}[:-]){5}[0-9a-f]{2}$/i;
const SHAPES: [RegExp, PortKind][] = [
  [/^tcp:\/\//i, 'tcp'],
  [MAC_ADDRESS, 'ble'],
  [/^[0-9a-f]{8}(-?[0-9a-f]{4}){4}[0-9a-f]{8}$/i, 'ble'],
  [/^(\/dev\/hidraw|DevSrvsID:|\\\\\?\\hid#)/i, 'usbhid'],
  [/^[0-9a-f]{4}:[0-9a-f]{4}(:|$)/i, 'usb'],
];

export const kindOfPort = (port: string): PortKind => SHAPES.find(([shape]) => shape.test(port))?.[1] ?? 'serial';

function bridgeAt(port: string, kind: 'serial' | 'bluetooth' | 'irda'): Transport {
  const [, host, number] = /^(?:tcp:\/\/)?\[?([^[\]]+)\]?:(\d+)\/?$/i.exec(port) ?? [];
  if (host) return tcp(host, Number(number), { kind });
  throw new DiveStreamError('invalid-argument', `"${port}" is not a TCP address`, {
    hint: 'Write it as tcp://HOST:PORT.',
  });
}

export function transportFor(port: string, kind = kindOfPort(port), radio?: RadioName): Transport {
  if (kind === 'ble') return ble(port, { ...pairingFor(port), radio });
  if (kind === 'usbhid') return hid(port);
  if (kind === 'usb') return usb(port);
  if (kind === 'tcp') return bridgeAt(port, 'serial');
  if (kindOfPort(port) === 'tcp') return bridgeAt(port, kind);
  if (kind !== 'bluetooth' || !MAC_ADDRESS.test(port)) return serial(port, { kind });
  throw new DiveStreamError('invalid-argument', 'Bluetooth Classic goes through a serial port, not an address', {
    hint: `Pair the device and give its port. On Linux, "sudo rfcomm bind 0 ${port}" makes /dev/rfcomm0.`,
  });
}

import {
  crc16ccitt, protocolError, u16le, u32le, u8, type Checksum, type ClockPair, type DeviceEvent, type DeviceInfo,
  type Job, type Script, type Wire
} from '../../../driver/index.js';

/** That of the Pro and the Ultra, for handshakes and data alike. */
export const CRC: Checksum = crc16ccitt('le');

/** What a recorder says when it wakes, before it takes one command. */
export interface Handshake {
  data: Uint8Array;
  device: DeviceInfo;
  /** In seconds, with no epoch. */
  deviceTime: number;
}

export interface HandshakeLayout {
  size: number;
  modelAt: number;
  firmwareAt: number;
  serialAt: number;
  clockAt: number;
  /** The byte that stands for a model or firmware of 0. */
  zero: number;
}

export const decodedBy =
  ({ modelAt, firmwareAt, serialAt, clockAt, zero }: HandshakeLayout) =>
  (data: Uint8Array): Handshake => ({
    data,
    device: { model: u8(data, modelAt) - zero, firmware: u8(data, firmwareAt) - zero, serial: u16le(data, serialAt) },
    deviceTime: u32le(data, clockAt),
  });

/** Recorders share a cradle, so the one that answers a retry may be another. */
export function requireSameDevice({ device: first }: Handshake, { device }: Handshake): void {
  if (device.serial === first.serial) return;
  throw protocolError(`The device ${device.serial} answered in place of the device ${first.serial}`);
}

export function announce(
  wire: Wire,
  { data, device, deviceTime }: Handshake,
  emit: (event: DeviceEvent) => void,
): void {
  emit({ type: 'clock', deviceTime, hostTime: wire.hostTime });
  emit({ type: 'devinfo', ...device });
  emit({ type: 'vendor', data });
}

export function* introduce(wire: Wire, job: Job, { data, device, deviceTime }: Handshake): Script<ClockPair> {
  const { hostTime } = wire;
  job.clockReads(deviceTime, hostTime);
  yield* job.identify(device);
  job.emit({ type: 'vendor', data });
  return { deviceTime, hostTime };
}

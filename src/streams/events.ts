export interface DeviceInfo {
  /** The model number as the device gives it, which may differ from that of the model asked for. */
  model: number;
  firmware: number;
  serial: number;
}

/** The two clocks at one moment, for devices whose clock has no epoch. */
export interface ClockPair {
  /** In the device's own ticks. */
  deviceTime: number;
  /** In seconds since 1970. */
  hostTime: number;
}

/** The user must start the transfer on the device. */
export interface WaitingEvent {
  type: 'waiting';
}

/** `current / maximum` never falls, and is 1 when an operation has succeeded. */
export interface ProgressEvent {
  type: 'progress';
  current: number;
  maximum: number;
}

export interface DevinfoEvent extends DeviceInfo {
  type: 'devinfo';
}

export interface ClockEvent extends ClockPair {
  type: 'clock';
}

/** The device's greeting, undecoded. */
export interface VendorEvent {
  type: 'vendor';
  data: Uint8Array;
}

export type WarningCode =
  /** An exchange failed and is tried again. */
  | 'retry'
  /** Bytes that answer no request were dropped. */
  | 'discarded'
  /** The link dropped and is opened again. */
  | 'reconnect'
  /** The link could not do all that the device may need, such as setting a modem line. */
  | 'link'
  /** A dive is left out, or comes without its profile. */
  | 'skipped'
  /** The device is not one that is known, and is read like its nearest relative. */
  | 'unknown-device'
  /** The device contradicts itself, the same way twice. What it sent is delivered as it is. */
  | 'odd-device'
  /** A dive could not be parsed, or has `warnings` of its own. */
  | 'dive-data'
  /** The device did not take its leave. The dives are not affected. */
  | 'goodbye'
  /** A file in a logbook cannot be read. */
  | 'logbook'
  /** A replay left the path of its log. */
  | 'replay';

/** Something went wrong, and the operation goes on. */
export interface WarningEvent {
  type: 'warning';
  code: WarningCode;
  message: string;
}

/** The result of `dump` or `readMemory`. */
export interface MemoryEvent {
  type: 'memory';
  address: number;
  data: Uint8Array;
}

/** What a function of one family gives. */
export interface ResultEvent<T> {
  type: 'result';
  value: T;
}

/** What any operation on a device may report. */
export type DeviceEvent = WaitingEvent | ProgressEvent | DevinfoEvent | ClockEvent | VendorEvent | WarningEvent;

/** What a session may emit. Of a record, a trace keeps only what is named here. */
export type SessionEvent =
  | DeviceEvent
  | MemoryEvent
  | ResultEvent<unknown>
  | { type: 'checkpoint' }
  | { type: 'record'; record: { fingerprint: string; data: Uint8Array } };

export const warning = (code: WarningCode, message: string): WarningEvent => ({ type: 'warning', code, message });

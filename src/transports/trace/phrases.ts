import type { ErrorCode } from '../../streams/errors.js';
import type { Control, Operation, TransportKind } from '../../streams/wire/link.js';

// The fixed words and numbers of a log, for both writing and reading it.

export const TRANSPORT_NUMBERS: Record<TransportKind, number> = {
  serial: 1,
  usb: 2,
  usbhid: 4,
  irda: 8,
  bluetooth: 16,
  ble: 32,
};

export const OPERATION_PHRASES: Record<Operation, string> = {
  download: 'Downloading the dives',
  dump: 'Downloading the memory dump',
  read: 'Reading data from the internal memory',
  write: 'Writing data to the internal memory',
  fwupdate: 'Updating the firmware',
  call: 'Calling a function of the family',
  timesync: 'Synchronize the device clock',
};

export const STATUS_PHRASES: Record<ErrorCode, string> = {
  unsupported: 'Unsupported operation',
  'invalid-argument': 'Invalid arguments',
  'no-device': 'No device found',
  'no-access': 'Access denied',
  io: 'Input/output error',
  timeout: 'Timeout',
  protocol: 'Protocol error',
  'data-format': 'Data format error',
  cancelled: 'Cancelled',
};

/** divestream's own narration: the caller's choices, which a replay must make again. */
export const OPTION_PHRASES = {
  verify: 'Reading everything twice',
  'list-first': 'Listing the dives first',
  'confirm-end': 'Confirming the end of the list',
} as const;
export const KEY_PHRASES = {
  'not-wanted': 'Not wanted: key=',
  checkpoint: 'Checkpoint: key=',
  'likely-checkpoint': 'Expecting: key=',
} as const;
export const STOPPED_PHRASE = 'Stopped by the caller';

export const IOCTLS: Record<Control['type'], number> = {
  name: 0x40006200,
  pin: 0x40006201,
  'access-code': 0x40006202,
  'keep-access-code': 0x80006202,
  characteristic: 0x40006203,
  'vendor-request': 0x80007500,
};

import { DiveStreamError, messageOf, type ErrorCode } from '../../streams/errors.js';
import { loadOptional } from '../common/native.js';

/** The part of an open serialport binding that is used. Its promises settle where its streams would hang. */
export interface SerialHandle {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  update(options: { baudRate: number }): Promise<void>;
  set(signals: { dtr: boolean; rts: boolean; brk: boolean }): Promise<void>;
  get?(): Promise<object>;
  flush(): Promise<void>;
  drain(): Promise<void>;
  close(): Promise<void>;
}

export interface SerialPortInfo {
  path: string;
  manufacturer?: string | undefined;
  serialNumber?: string | undefined;
  /** USB ids, in hexadecimal. */
  vendorId?: string | undefined;
  productId?: string | undefined;
}

export interface SerialBinding {
  open(options: { path: string; baudRate: number; lock: boolean }): Promise<SerialHandle>;
  list(): Promise<SerialPortInfo[]>;
}

export const loadBinding = async (): Promise<SerialBinding> =>
  (await loadOptional<{ SerialPort: { binding: SerialBinding } }>('serialport', 'A serial port')).SerialPort.binding;

/** serialport's errors have no code, only the system's words. */
const OPENING_FAILURES: [words: RegExp, code: ErrorCode, reason: string, hint: string][] = [
  [
    /no such (file|device)|not found|ENOENT|ENOTDIR/i,
    'no-device',
    'there is no such port',
    'Check that the cable is plugged in, and the name of the port (such as /dev/ttyUSB0 or COM5).',
  ],
  [/cannot lock|busy|access denied/i, 'no-access', 'the port is busy', 'Close the other program that is using it.'],
  [
    /permission denied|not permitted/i,
    'no-access',
    'permission is denied',
    'On Linux, join the group that owns the port (often "dialout") and log in again. "divestream doctor" names it.',
  ],
  [
    /inappropriate ioctl|is a directory/i,
    'no-device',
    'it is not a serial port',
    'Give the name of a port, such as /dev/ttyUSB0 or COM5.',
  ],
];

export function openingError(path: string, cause: unknown): DiveStreamError {
  const said = messageOf(cause).replaceAll(path, '');
  const [, code, reason, hint] = OPENING_FAILURES.find(([words]) => words.test(said)) ?? [];
  return new DiveStreamError(code ?? 'io', `Cannot open ${path}: ${reason ?? messageOf(cause)}`, { hint, cause });
}

/** The serial ports that the system knows of. Pseudo-terminals are not among them. */
export async function listSerialPorts(binding?: SerialBinding): Promise<SerialPortInfo[]> {
  const source = binding ?? (await loadBinding());
  try {
    return await source.list();
  } catch (cause) {
    throw new DiveStreamError('unsupported', `Cannot list the serial ports (${messageOf(cause)})`, {
      hint: 'On Linux, listing needs udev. A port can still be opened by its name.',
      cause,
    });
  }
}

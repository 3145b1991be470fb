import { concatMap, endWith, firstValueFrom, from, type Observable } from 'rxjs';
import { identify } from './identify.js';
import { models } from './lookup.js';
import { DiveStreamError, hasCode, messageOf } from '../streams/errors.js';
import { TRANSPORT_KINDS, type TransportKind, type UsbId } from '../streams/wire/link.js';
import { described } from '../transports/ble/radio-errors.js';
import { radio } from '../transports/ble/radio.js';
import { hidSightings } from '../transports/hid/hid.js';
import { groupRemedy, isDenied, isRestricted, lackingRules, udevRemedy } from '../transports/common/linux-access.js';
import { directSetter } from '../transports/serial/modem-lines.js';
import { loadBinding } from '../transports/serial/binding.js';
import { serialSightings } from '../transports/serial/serial.js';
import type { Sighting } from '../transports/common/sighting.js';
import { usbIdText } from '../transports/usb/usb-id.js';
import { usbSightings } from '../transports/usb/usb.js';
import type { ScanOptions } from './scan.js';

/** Whether one kind of link can work on this machine. It names no serial number and no Bluetooth address. */
export interface LinkCheck {
  kind: TransportKind;
  works: boolean;
  /** What was found, a sentence each. */
  findings: string[];
  /** What to do about it. A link that works may have some, for what would work better. */
  remedies: string[];
}

type Options = Omit<ScanOptions, 'kinds' | 'duration' | 'all'>;

interface Finding {
  text: string;
  remedy?: string | undefined;
  blocks?: boolean;
}

const obstacle = (error: unknown): Finding => ({
  text: messageOf(error),
  remedy: error instanceof DiveStreamError ? error.hint : undefined,
  blocks: true,
});

function portFinding({ address, usbId }: Sighting): Finding {
  // A Mac puts the cable's serial number, or the paired device's name, in the name of the port.
  const port = address.replace(/^(\/dev\/cu\.[a-z]*).+/, '$1…') + (usbId ? ` (USB ${usbIdText(usbId)})` : '');
  if (!isDenied(address)) return { text: `There is the port ${port}` };
  return { text: `You may not open ${port}`, remedy: groupRemedy(address), blocks: true };
}

async function checkSerial({ serialBinding }: Options): Promise<Finding[]> {
  const binding = serialBinding ?? (await loadBinding());
  const findings = await serialSightings(binding).then(
    (ports) => ports.map(portFinding),
    (error: unknown): Finding[] => [{ ...obstacle(error), blocks: false }],
  );
  if (findings.length === 0)
    findings.push({ text: 'No serial port is plugged in', remedy: 'If a cable is, it lacks its driver.' });
  const joining = isRestricted() && findings.every(({ remedy, blocks }) => remedy && !blocks) && groupRemedy();
  if (joining)
    findings.push({ text: 'You are not in the group that owns serial ports', remedy: joining, blocks: true });
  if (process.platform === 'linux' && !(await directSetter())) {
    const text = 'The package koffi did not load, so DTR and RTS cannot be set on an adapter that has no break';
    findings.push({ text, remedy: 'Install it with "npm install koffi".' });
  }
  return findings;
}

const nameFor = (kind: TransportKind, usbId?: UsbId): string | undefined =>
  identify({ kind, usbId }).candidates[0]?.name;

/** Opening a USB device sends it nothing of its protocol. */
async function deviceFinding(device: Sighting, subsystem: 'hidraw' | 'usb'): Promise<Finding> {
  const name = `The ${nameFor(device.kind, device.usbId)} (USB ${usbIdText(device.usbId!)})`;
  try {
    await firstValueFrom(device.transport().pipe(concatMap((link) => link.close().pipe(endWith(undefined)))));
    return { text: `${name} can be opened` };
  } catch (error) {
    if (!hasCode(error, 'no-access')) return obstacle(error);
    const remedies: Partial<Record<NodeJS.Platform, string | false>> = {
      linux: udevRemedy(subsystem, [device.usbId!]),
      win32: subsystem === 'usb' && 'Give it the WinUSB driver, as Zadig does.',
    };
    const remedy = `Close any other program that uses it. ${remedies[process.platform] || ''}`.trim();
    return { text: `${name} cannot be opened (${messageOf(error.cause)})`, remedy, blocks: true };
  }
}

async function checkUsb(kind: 'usbhid' | 'usb', options: Options): Promise<Finding[]> {
  const isKnown = (usbId?: UsbId): boolean => nameFor(kind, usbId) !== undefined;
  const subsystem = kind === 'usb' ? 'usb' : 'hidraw';
  const plugged = await (kind === 'usb' ? usbSightings(options, isKnown) : hidSightings(options));
  const devices = plugged.filter(({ usbId }) => isKnown(usbId));
  if (devices.length > 0) return Promise.all(devices.map((device) => deviceFinding(device, subsystem)));
  const ids = models.flatMap(({ usbId, transports }) => (usbId && transports.includes(kind) ? [usbId] : []));
  const lacking = isRestricted() ? lackingRules(ids) : [];
  const none = { text: 'No dive computer of this kind is plugged in' };
  if (lacking.length === 0) return [none];
  return [none, { text: 'A udev rule is missing', remedy: udevRemedy(subsystem, lacking), blocks: true }];
}

async function checkBle(options: Options): Promise<Finding[]> {
  const { stack, refusals } = await firstValueFrom(radio(options));
  return [
    ...refusals.map((refusal) => ({ text: `Passed over ${described(refusal)}` })),
    { text: `The adapter scans${stack ? `, with ${stack.title}` : ''}` },
  ];
}

const PORT_OF_PAIRED: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Pair the device in System Settings, and give its /dev/cu. port with -t bluetooth.',
  win32: 'Pair the device in Settings, and give its outgoing COM port with -t bluetooth.',
};
const RFCOMM =
  'Pair the device with bluetoothctl, run "sudo rfcomm bind 0 ADDRESS", and give /dev/rfcomm0 with -t bluetooth.';

async function checkClassic({ serialBinding }: Options): Promise<Finding[]> {
  if (!serialBinding) await loadBinding();
  const text = 'It goes through a serial port that the system makes for a paired device. The adapter is not checked';
  return [{ text, remedy: PORT_OF_PAIRED[process.platform] ?? RFCOMM }];
}

const NO_INFRARED: Finding = {
  text: "The system's own infrared and plain USB dongles cannot be used",
  remedy: 'Give the port of a bridge that passes plain bytes, with -t irda: see "Infrared" in docs/setup.md.',
  blocks: true,
};

const CHECKS: Record<TransportKind, (options: Options) => Promise<Finding[]>> = {
  serial: checkSerial,
  usbhid: (options) => checkUsb('usbhid', options),
  usb: (options) => checkUsb('usb', options),
  ble: checkBle,
  bluetooth: checkClassic,
  irda: async () => [NO_INFRARED],
};

async function check(kind: TransportKind, options: Options): Promise<LinkCheck> {
  const findings = await CHECKS[kind](options).catch((error: unknown) => [obstacle(error)]);
  return {
    kind,
    works: !findings.some(({ blocks }) => blocks),
    findings: findings.map(({ text }) => text.replace(/\.?$/, '.')),
    remedies: [...new Set(findings.flatMap(({ remedy }) => remedy ?? []))],
  };
}

/** Tries each kind of link as far as it can without talking to a device, and emits what it found. It never fails. */
export const checkLinks = (options: Options = {}): Observable<LinkCheck> =>
  from(TRANSPORT_KINDS).pipe(concatMap((kind) => check(kind, options)));

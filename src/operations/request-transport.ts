import type { Model } from '../driver/family.js';
import { requireTransport } from '../driver/operate.js';
import { DiveStreamError, messageOf, type ErrorCode } from '../streams/errors.js';
import type { ByteLinkKind, Transport, TransportKind } from '../streams/wire/link.js';
import type { Pairing } from '../transports/common/pairing.js';
import { webBluetooth, type WebBluetoothDevice } from '../transports/web/bluetooth.js';
import { bluetoothFilters, hidFilters, serialFilters, usbFilters } from '../transports/web/filters.js';
import { takesReports, webHid, type WebHidDevice } from '../transports/web/hid.js';
import type { WebSerialPort } from '../transports/web/open-port.js';
import { browserApi } from '../transports/web/platform.js';
import { webSerial } from '../transports/web/serial.js';
import { webUsb, type WebUsbDevice } from '../transports/usb/webusb.js';

interface DeviceApi<Choice> {
  requestDevice(options: object): Promise<Choice>;
}

interface Chooser {
  title: string;
  /** Absent where the browser lacks the API. */
  open?: (model: Model, pairing?: Pairing) => Promise<Transport | undefined>;
}

function chooser<Api>(
  title: string,
  name: string,
  open: (api: Api, model: Model, pairing?: Pairing) => Promise<Transport | undefined>,
): Chooser {
  const api = browserApi<Api>(name);
  return { title, open: api && ((model, pairing) => open(api, model, pairing)) };
}

const portChooser = (kind: ByteLinkKind): Chooser =>
  chooser('Web Serial', 'serial', async (serial: { requestPort(options: object): Promise<WebSerialPort> }, model) => {
    const port = await serial.requestPort(serialFilters(model, kind));
    return webSerial(port, kind === 'serial' ? {} : { kind });
  });

const choosers = (): Record<TransportKind, Chooser> => ({
  serial: portChooser('serial'),
  bluetooth: portChooser('bluetooth'),
  irda: portChooser('irda'),
  usbhid: chooser('WebHID', 'hid', async (hid: DeviceApi<WebHidDevice[]>, model) => {
    const interfaces = await hid.requestDevice(hidFilters(model));
    const device = interfaces.find(takesReports) ?? interfaces[0];
    return device && webHid(device);
  }),
  usb: chooser('WebUSB', 'usb', async (usb: DeviceApi<WebUsbDevice>, model) =>
    webUsb(await usb.requestDevice(usbFilters(model))),
  ),
  ble: chooser('Web Bluetooth', 'bluetooth', async (bluetooth: DeviceApi<WebBluetoothDevice>, model, pairing) =>
    webBluetooth(await bluetooth.requestDevice(bluetoothFilters(model)), pairing),
  ),
});

const OFFERED_KINDS: TransportKind[] = ['serial', 'bluetooth', 'usbhid', 'usb', 'ble'];

/** On Android, Web Serial reaches only Bluetooth ports until this version of Chrome. */
const FIRST_WITH_CABLES = 148;

function lacksCables(): boolean {
  const agent = browserApi<string>('userAgent') ?? '';
  const isAndroid =
    agent.includes('Android') || browserApi<{ platform: string }>('userAgentData')?.platform === 'Android';
  return isAndroid && Number(/Chrome\/(\d+)/.exec(agent)?.[1]) < FIRST_WITH_CABLES;
}

/** The kinds of link that this browser has an API for. */
export const availableKinds = (): TransportKind[] =>
  OFFERED_KINDS.filter((kind) => choosers()[kind].open && !(kind === 'serial' && lacksCables()));

const BROWSER_HINT =
  'Use Chrome or Edge, on a page from https or localhost. On Linux, Web Bluetooth must be turned on in chrome://flags.';
const NOTHING_CHOSEN = 'No device was chosen';

/** Chromium has one name, `NotFoundError`, for a closed chooser and for one that cannot open, so its words count too. */
const REFUSALS: [words: RegExp, code: ErrorCode, hint?: string][] = [
  [/^NotFoundError.*(adapter|not available)/i, 'no-device', 'Check that this computer has Bluetooth, and turn it on.'],
  [/^NotSupportedError|^NotFoundError.*(disabled|not supported)/i, 'unsupported', BROWSER_HINT],
  [
    /^(Security|NotAllowed)Error|^NotFoundError.*(denied|permission)/i,
    'no-access',
    'Ask in answer to a click or a key, and check that the browser and the site are allowed to use devices.',
  ],
  [/^(NotFound|Abort)Error/, 'cancelled'],
];

function refusal(title: string, cause: unknown): DiveStreamError {
  const [, code = 'io', hint] = REFUSALS.find(([words]) => words.test(String(cause))) ?? [];
  const message = code === 'cancelled' ? NOTHING_CHOSEN : `${title} cannot offer a device (${messageOf(cause)})`;
  return new DiveStreamError(code, message, { hint, cause });
}

/** Opens the browser's chooser on the devices that may be this model. Call it in answer to a click or a key. */
export async function requestTransport(model: Model, kind: TransportKind, pairing?: Pairing): Promise<Transport> {
  const all = choosers();
  if (!Object.keys(all).includes(kind))
    throw new DiveStreamError('invalid-argument', `"${kind}" is not a kind of link`);
  requireTransport(model, kind);
  const { title, open } = all[kind];
  if (!open) throw new DiveStreamError('unsupported', `This browser has no ${title}`, { hint: BROWSER_HINT });
  const transport = await open(model, pairing).catch((cause: unknown) => Promise.reject(refusal(title, cause)));
  if (!transport) throw new DiveStreamError('cancelled', NOTHING_CHOSEN);
  return transport;
}

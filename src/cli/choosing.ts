import { lastValueFrom, toArray } from 'rxjs';
import { DiveStreamError, requireTransport, type Model, type Transport, type TransportKind } from '../index.js';
import {
  scan, SCANNED_KINDS, type FoundDevice, type ScannedKind, type ScanOptions, type UnavailableEvent
} from '../node.js';
import { modelIfGiven, modelOf, type GlobalOptions } from './globals.js';
import { pairingFor } from './pairing.js';
import { kindOfPort, transportFor, type PortKind } from './port.js';
import { say } from './terminal.js';

export interface Chosen {
  model: Model;
  transport: Transport;
}

export const KIND_TITLES: Record<TransportKind, string> = {
  serial: 'Serial ports',
  usbhid: 'USB HID',
  usb: 'Plain USB',
  ble: 'Bluetooth LE',
  bluetooth: 'Bluetooth Classic',
  irda: 'Infrared',
};

const MOST_NAMES = 4;

export function likelyModels({ candidates, unsupported }: FoundDevice): string {
  if (unsupported) return `${unsupported} (not supported)`;
  const names = [...new Set(candidates.map(({ name }) => name))];
  const others = names.splice(MOST_NAMES).length;
  return names.join(' or ') + (others > 0 ? ` or ${others} more` : '');
}

const described = (device: FoundDevice): string =>
  `${device.address} (${likelyModels(device) || device.name || 'a serial port'})`;

export interface Survey {
  kinds: readonly ScannedKind[];
  devices: FoundDevice[];
  /** Why some of the kinds could not be searched. */
  obstacles: UnavailableEvent[];
}

/** Scans `only` one kind of link, or else those that the model has. */
export async function survey(
  only: ScannedKind | undefined,
  model: Model | undefined,
  options: ScanOptions = {},
): Promise<Survey> {
  const kinds = only ? [only] : SCANNED_KINDS.filter((kind) => model?.transports.includes(kind) ?? true);
  const events = await lastValueFrom(scan({ ...options, kinds }).pipe(toArray()));
  return {
    kinds,
    devices: events.filter((event) => event.type === 'device'),
    obstacles: events.filter((event) => event.type === 'unavailable'),
  };
}

export const obstacleLines = ({ obstacles }: Survey): string[] =>
  obstacles.flatMap(({ kind, error }) =>
    `${KIND_TITLES[kind]} could not be searched: ${error.message}. ${error.hint ?? ''}`.trim().split('\n'),
  );

/** What could not be searched may well hold the device, so it is never passed over. */
export function absenceOf(what: string, { kinds, obstacles }: Survey): string {
  if (obstacles.length === 0) return `No ${what} was found`;
  if (obstacles.length === kinds.length) return `The search for a ${what} could not start`;
  const searched = kinds.filter((kind) => !obstacles.some((obstacle) => obstacle.kind === kind));
  return `The search is incomplete. It covered only ${searched.join(' and ')}, and saw no ${what} there`;
}

function nothingFound(seen: Survey, what: string): DiveStreamError {
  const { kinds, devices, obstacles } = seen;
  if (kinds.length === 1 && kinds[0] !== 'serial' && obstacles[0]) return obstacles[0].error;
  const others = devices.map(described).join(', ');
  const lines = [
    ...obstacleLines(seen),
    others && `There is only ${others}.`,
    'Plug the device in, or put it in its Bluetooth mode.',
    kinds.includes('serial') &&
      'One on a serial cable must be named, with its port: divestream -d "Mares Puck Pro" download /dev/ttyUSB0',
  ];
  return new DiveStreamError('no-device', absenceOf(what, seen), { hint: lines.filter(Boolean).join('\n') });
}

/** Any of a family will do, since the device's own answer decides. */
function modelFor(device: FoundDevice): Model {
  if (new Set(device.candidates.map(({ family }) => family)).size === 1) return device.candidates[0]!;
  throw new DiveStreamError('invalid-argument', `${device.address} may be a ${likelyModels(device)}`, {
    hint: 'Name it with -d, before the command.',
  });
}

async function search(
  port: string | undefined,
  only: ScannedKind | undefined,
  globals: GlobalOptions,
): Promise<Chosen> {
  const given = modelIfGiven(globals);
  const fits = (model: Model): boolean =>
    !given || (globals.device === undefined ? model.family === given.family : model.name === given.name);
  const isAt = ({ address, name }: FoundDevice): boolean =>
    port === undefined || [address, name].some((text) => text?.toLowerCase() === port.toLowerCase());

  const seen = await survey(only, given, { radio: globals.radio });
  const found = seen.devices.filter((device) => isAt(device) && device.candidates.some(fits));
  const [device] = found;
  if (!device) throw nothingFound(seen, (globals.device && given?.name) ?? 'dive computer');
  if (found.length > 1) {
    throw new DiveStreamError(
      'invalid-argument',
      `There are ${found.length} devices: ${found.map(described).join(', ')}`,
      {
        hint: 'Give the address of one after the command.',
      },
    );
  }
  const model =
    globals.device === undefined ? modelFor({ ...device, candidates: device.candidates.filter(fits) }) : given!;
  if (!globals.quiet) say(`Found ${described(device)}.`);
  return { model, transport: device.transport(pairingFor(device.address)) };
}

const isScanned = (kind: PortKind): kind is ScannedKind => SCANNED_KINDS.some((scanned) => scanned === kind);

/** The model and the transport that the arguments mean. What they leave out is looked for. */
export async function choose(
  port: string | undefined,
  flag: PortKind | undefined,
  globals: GlobalOptions,
): Promise<Chosen> {
  const given = modelIfGiven({ ...globals, quiet: true });
  const kind = flag ?? (port === undefined ? undefined : kindOfPort(port));
  if (given && kind && kind !== 'tcp') requireTransport(given, kind);
  if (port !== undefined && (given || kind === 'serial' || !isScanned(kind!)))
    return { model: modelOf(globals), transport: transportFor(port, kind, globals.radio) };
  if (!kind || isScanned(kind)) return search(port, kind, globals);
  throw new DiveStreamError('invalid-argument', 'No port is named', { hint: 'Give it after the command.' });
}

import { takeUntil, VirtualTimeScheduler, type Observable, type TimestampProvider } from 'rxjs';
import { DiveStreamError, download, LOG_LIMITS, record, repeatLog } from '../index.js';
import type { DownloadEvent, MemoryEvent, Model, Transport, TransportKind } from '../index.js';
import { demoDevice, mishaps, virtualLink, type Fault } from '../testing/index.js';
import { requestTransport } from '../web.js';
import { pacing } from './pacing.js';
import { Traffic } from './traffic.js';

/** Somewhere that dives come from. */
export interface Source {
  kind: 'device' | 'emulator' | 'log' | 'download' | 'logbook';
  title: string;
  subtitle: string;
  events: Observable<DownloadEvent | MemoryEvent>;
  traffic?: Traffic;
  cancel?: () => void;
  /** For events that did not happen when they arrive. */
  scheduler?: TimestampProvider;
}

export const KIND_NAMES: Record<TransportKind, string> = {
  serial: 'Serial cable',
  usb: 'USB',
  usbhid: 'USB HID',
  ble: 'Bluetooth LE',
  bluetooth: 'Bluetooth',
  irda: 'IrDA',
};

function downloading(model: Model, transport: Transport): Omit<Source, 'kind' | 'subtitle'> {
  const [traffic, stopping] = [new Traffic(), new AbortController()];
  const events = download(model, record(transport, traffic.add), { signal: stopping.signal, order: 'arrival' });
  return { title: model.name, events, traffic, cancel: () => stopping.abort() };
}

export async function deviceSource(model: Model, kind: TransportKind): Promise<Source> {
  const pin = (): string | undefined => prompt(`Enter the PIN that the ${model.name} shows.`) ?? undefined;
  const transport = await requestTransport(model, kind, { pin });
  return { kind: 'device', subtitle: KIND_NAMES[kind], ...downloading(model, transport) };
}

/** In milliseconds: about that of a slow Bluetooth link. */
const LATENCY = 20;

/** Far enough apart for a whole dive to get through between two of them. */
const ANSWERS_PER_FAULT = 40;
const FIRST_FAULT = 12;
const MISHAPS = [mishaps.lost(), mishaps.cut(), mishaps.noise()];

/** `isFaulty` is asked at each answer, so the switch also works in the middle of a download. */
export function emulatorSource(isFaulty: () => boolean): Source {
  const { model, emulator } = demoDevice();
  const fault: Fault = (data, index) =>
    isFaulty() && index % ANSWERS_PER_FAULT === FIRST_FAULT
      ? MISHAPS[Math.floor(index / ANSWERS_PER_FAULT) % MISHAPS.length]!(data)
      : [{ data }];
  const transport = virtualLink(emulator, { latency: LATENCY, fault });
  return { kind: 'emulator', subtitle: 'Emulated, with made-up dives', ...downloading(model, transport) };
}

/** `fallback` is the device for a log that names none. */
export async function logSource(file: File, speed: number, fallback: Model | undefined): Promise<Source> {
  if (file.size > LOG_LIMITS.size)
    throw new DiveStreamError('data-format', `It is past the limit of ${LOG_LIMITS.size} bytes for a log`);
  const [traffic, stopping, scheduler] = [new Traffic(), new AbortController(), new VirtualTimeScheduler()];
  const { model, operation, startedAt, events } = repeatLog(new Uint8Array(await file.arrayBuffer()), {
    model: fallback,
    scheduler,
    signal: stopping.signal,
    writeLine: traffic.add,
  });
  // Some devices' dates depend on the day of the download.
  scheduler.frame = startedAt ?? Date.now();
  return {
    kind: 'log',
    title: model.name,
    subtitle: `Replay of ${file.name}${operation === 'dump' ? ', a memory dump' : ''}`,
    events: events.pipe(takeUntil(pacing(scheduler, speed))),
    traffic,
    cancel: () => stopping.abort(),
  };
}

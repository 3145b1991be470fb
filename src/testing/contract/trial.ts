// One operation against an emulator in virtual time, with all that could be seen of it.
import { firstValueFrom, materialize, toArray, type Observable } from 'rxjs';
import type { DiveEvent } from '../../dives/record.js';
import type { Model } from '../../driver/family.js';
import { download, type DownloadEvent, type DownloadOptions } from '../../operations/download.js';
import { repeatLog } from '../../operations/repeat.js';
import { toHex } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import type { DiveStreamError } from '../../streams/errors.js';
import type { MemoryEvent, WarningEvent } from '../../streams/events.js';
import { DUMMY_PIN } from '../../streams/wire/control.js';
import type { Emulator } from '../../streams/wire/emulator.js';
import type { Transport } from '../../streams/wire/link.js';
import { record } from '../../transports/trace/record.js';
import { fastForward } from '../../transports/virtual/fast-forward.js';
import { virtualLink, type Fault, type VirtualLinkOptions } from '../../transports/virtual/virtual.js';

type AnyEvent = DownloadEvent | MemoryEvent;

export interface Outcome {
  events: AnyEvent[];
  ofType: <Type extends AnyEvent['type']>(type: Type) => Extract<AnyEvent, { type: Type }>[];
  dives: DiveEvent[];
  /** The dives' records, in hexadecimal. */
  data: string[];
  keys: string[];
  /** Those about the link and the device, not about a dive's values. */
  warnings: WarningEvent[];
  error: DiveStreamError | undefined;
}

export interface Traffic {
  /** The lines of the trace. */
  lines: string[];
  /** What the device sent, before any fault. */
  answers: Uint8Array[];
}

export type Trial = Outcome & Traffic;

const START_TIME = Date.UTC(2026, 0, 1);

/** Everything that an operation gave, whether or not it failed. */
export async function outcomeOf(operation: Observable<AnyEvent>): Promise<Outcome> {
  const notifications = await firstValueFrom(operation.pipe(materialize(), toArray()));
  const events = notifications.flatMap((notification) => (notification.kind === 'N' ? [notification.value] : []));
  const last = lastOf(notifications)!;
  const ofType: Outcome['ofType'] = (type) => events.filter((event) => event.type === type) as never;
  const dives = ofType('dive');
  return {
    events,
    ofType,
    dives,
    data: dives.map((dive) => toHex(dive.record.data)),
    keys: dives.map((dive) => dive.record.key),
    warnings: ofType('warning').filter(({ code }) => code !== 'dive-data'),
    error: last.kind === 'E' ? (last.error as DiveStreamError) : undefined,
  };
}

/** A link in virtual time, which keeps its trace and the device's answers. */
export function bench(emulator: Emulator, options: VirtualLinkOptions = {}): Traffic & { transport: Transport } {
  const { lines, answers }: Traffic = { lines: [], answers: [] };
  const fault: Fault = (data, index) => {
    answers.push(data);
    return options.fault?.(data, index) ?? [{ data }];
  };
  const usual = { scheduler: fastForward(START_TIME), latency: 2, pin: () => DUMMY_PIN };
  const link = virtualLink(emulator, { ...usual, ...options, fault });
  return { lines, answers, transport: record(link, (line) => lines.push(line)) };
}

export async function downloadFrom(
  model: Model,
  emulator: Emulator,
  options: DownloadOptions = {},
  link: VirtualLinkOptions = {},
): Promise<Trial> {
  const { transport, ...traffic } = bench(emulator, link);
  return { ...(await outcomeOf(download(model, transport, options))), ...traffic };
}

export const replayOf = (model: Model, { lines }: Traffic): Promise<Outcome> =>
  outcomeOf(repeatLog(lines.join('\n'), { model, strict: true }).events);

export const writesIn = (lines: string[]): string[] =>
  lines.flatMap((line) => /(?:Write|Ioctl write): .*data=(\w+)/.exec(line)?.[1] ?? []);

/** The time of a trace's line, in milliseconds. */
export const timeOf = (line: string): number => Number(/[\d.]+/.exec(line)![0]) * 1000;

export const sizeOf = (parts: readonly Uint8Array[]): number => parts.reduce((size, { length }) => size + length, 0);

export const sharesShownBy = ({ ofType }: Outcome): number[] =>
  ofType('progress').map(({ current, maximum }) => current / maximum);

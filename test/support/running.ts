import { firstValueFrom, materialize, toArray, type Observable } from 'rxjs';
import {
  download,
  record,
  type DiveEvent,
  type DiveStreamError,
  type DownloadOptions,
  type Model,
} from '../../src/index.js';
import { DUMMY_PIN } from '../../src/streams/wire/control.js';
import { toHex } from '../../src/streams/index.js';
import { fastForward, virtualLink, type Emulator, type VirtualLinkOptions } from '../../src/testing/index.js';
import { FIXTURE_DATE } from './fixtures.js';

/** Everything that an operation gave, whether or not it failed. */
export async function outcomeOf(operation: Observable<{ type: string }>) {
  const notifications = await firstValueFrom(operation.pipe(materialize(), toArray()));
  const events: any[] = notifications.flatMap((notification) =>
    notification.kind === 'N' ? [notification.value] : [],
  );
  const last = notifications.at(-1)!;
  const ofType = (type: string) => events.filter((event) => event.type === type);
  const dives: DiveEvent[] = ofType('dive');
  return {
    events,
    ofType,
    dives,
    data: dives.map((dive) => toHex(dive.record.data)),
    keys: dives.map((dive) => dive.record.key),
    warnings: ofType('warning').filter(({ code }) => code !== 'dive-data'),
    error: (last.kind === 'E' ? last.error : undefined) as DiveStreamError | undefined,
  };
}

/** A link in virtual time, which keeps its trace and the device's answers. */
export function bench(emulator: Emulator, options: VirtualLinkOptions = {}) {
  const lines: string[] = [];
  const answers: Uint8Array[] = [];
  const fault: VirtualLinkOptions['fault'] = (data, index) => (
    answers.push(data),
    options.fault?.(data, index) ?? [{ data }]
  );
  const link = virtualLink(emulator, {
    scheduler: fastForward(FIXTURE_DATE),
    latency: 2,
    pin: () => DUMMY_PIN,
    ...options,
    fault,
  });
  return { lines, answers, transport: record(link, (line) => lines.push(line)) };
}

export async function downloadFrom(
  model: Model,
  emulator: Emulator,
  options: DownloadOptions = {},
  link: VirtualLinkOptions = {},
) {
  const { transport, ...seen } = bench(emulator, link);
  return { ...(await outcomeOf(download(model, transport, options))), ...seen };
}

export const writesIn = (lines: string[]) =>
  lines.flatMap((line) => /(?:Write|Ioctl write): .*data=(\w+)/.exec(line)?.[1] ?? []);

import { basename, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { catchError, defer, endWith, identity, of, ReplaySubject, startWith, tap, type Observable } from 'rxjs';
import type { FeedMessage } from '../dashboard/messages.js';
import { DiveStreamError, recordToJson, type DownloadEvent, type MemoryEvent } from '../index.js';
import { Logbook } from '../node.js';
import { serveDashboard, type Dashboard } from './dashboard-server.js';
import { say } from './terminal.js';

type Event = DownloadEvent | MemoryEvent;

/** How an operation shows itself to the dashboard. */
export interface Mirror {
  events: <T extends Event>(events: Observable<T>) => Observable<T>;
  writeLine?: (line: string) => void;
}

export const DASHBOARD_FLAG = ['--dashboard', 'show it live in the browser, and serve that page until Ctrl-C'] as const;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function messagesFor(event: Event): FeedMessage[] {
  if (event.type === 'vendor' || event.type === 'memory') return [];
  if (event.type === 'dive') return [{ type: 'dive', record: recordToJson(event.record) }];
  return [{ type: 'event', event, at: Date.now() }];
}

const failure = (error: unknown): FeedMessage => ({
  type: 'end',
  error: error instanceof DiveStreamError ? error.toJSON() : { code: 'io', message: String(error) },
});

async function* contentsOf(logbook: Logbook): AsyncGenerator<FeedMessage> {
  for (const { record, error } of logbook.entries()) {
    if (record) yield { type: 'dive', record: recordToJson(record) };
    else yield* messagesFor({ type: 'warning', code: 'logbook', message: error.message });
    // A download may be under way, and its device does not wait.
    await setImmediate();
  }
}

/** Reads the logbook afresh for each page. */
export const logbookFeed = (folder: string): Observable<FeedMessage> =>
  defer(() => contentsOf(new Logbook(folder))).pipe(
    startWith<FeedMessage>({ type: 'begin', title: basename(resolve(folder)) }),
    endWith<FeedMessage>({ type: 'end' }),
    catchError((error: unknown) => of(failure(error))),
  );

/** Ctrl-C then ends the command, with the status that it has by then. */
export function keepServing(dashboard: Dashboard): void {
  const stop = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, stop);
    dashboard.close();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
}

/** Does the work, and with `--dashboard` streams it to every page, from its beginning however late that is opened. */
export async function mirrored(
  { dashboard: isWanted, logbook }: { dashboard?: boolean; logbook?: string },
  title: string,
  work: (mirror: Mirror) => Promise<void>,
): Promise<void> {
  if (!isWanted) return work({ events: identity });
  const download = new ReplaySubject<FeedMessage>();
  const dashboard = await serveDashboard({
    download: download.pipe(startWith<FeedMessage>({ type: 'begin', title })),
    ...(logbook !== undefined && { logbook: logbookFeed(logbook) }),
  });
  const passOn = (event: Event): void => messagesFor(event).forEach((message) => download.next(message));
  say(`The dashboard is at ${dashboard.url} until Ctrl-C.`);
  let isCancelled = false;
  try {
    await work({
      events: (events) => events.pipe(tap((event) => passOn(event))),
      writeLine: (line) => download.next({ type: 'line', line }),
    });
    download.next({ type: 'end' });
  } catch (error) {
    download.next(failure(error));
    isCancelled = error instanceof DiveStreamError && error.code === 'cancelled';
    throw error;
  } finally {
    download.complete();
    if (isCancelled) dashboard.close();
    else keepServing(dashboard);
  }
}

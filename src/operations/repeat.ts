import { catchError, concat, defer, filter, merge, of, Subject, tap, type Observable } from 'rxjs';
import type { Model } from '../driver/family.js';
import { lastOf } from '../streams/bytes/last-of.js';
import { findModel } from './lookup.js';
import { DiveStreamError, hasCode, messageOf } from '../streams/errors.js';
import { warning, type MemoryEvent, type WarningEvent } from '../streams/events.js';
import type { Operation } from '../streams/wire/link.js';
import type { LogSource } from '../transports/trace/lines.js';
import { readLog, type LoggedSession } from '../transports/trace/log.js';
import { record } from '../transports/trace/record.js';
import { replaySession, type ReplayOptions } from '../transports/trace/replay.js';
import { download, type DownloadEvent, type DownloadOptions } from './download.js';
import { dump } from './memory.js';
import { newestFirst } from './newest-first.js';

export interface RepeatOptions extends Pick<ReplayOptions, 'scheduler' | 'kind'>, Pick<DownloadOptions, 'signal'> {
  /** For a log that does not name its device. */
  model?: Model;
  /** For a log that does not say what it is of. The default is a download. */
  operation?: 'download' | 'dump';
  /** For a log that does not hold the fingerprint which it was made with. */
  fingerprint?: Uint8Array | string;
  /** Fails at the first line that differs, instead of warning and looking answers up by their request. */
  strict?: boolean;
  /** Is given the traffic as it is played, as by `record`. */
  writeLine?: (line: string) => void;
}

export interface Repetition {
  operation: Operation;
  model: Model;
  /** When the recording began, in milliseconds since 1970, if the log says. */
  startedAt?: number;
  events: Observable<DownloadEvent | MemoryEvent>;
}

function modelOf({ device }: LoggedSession, fallback: Model | undefined): Model {
  try {
    if (device) return findModel(device);
  } catch (error) {
    if (!fallback) throw error;
  }
  if (fallback) return fallback;
  throw new DiveStreamError('invalid-argument', 'The log does not say which device it is from', {
    hint: 'Name it, as in: divestream -d "Mares Puck Pro" replay FILE',
  });
}

function repeatSession(session: LoggedSession, operation: Operation, options: RepeatOptions): Repetition['events'] {
  const model = modelOf(session, options.model);
  return defer(() => {
    const departures = new Subject<WarningEvent>();
    const onDeparture = (message: string): void => departures.next(warning('replay', message));
    const transport = replaySession(session, {
      scheduler: options.scheduler,
      kind: options.kind ?? model.transports[0],
      ...(!options.strict && { onDeparture }),
    });
    const choices: DownloadOptions = {
      signal: options.signal,
      verify: session.verify,
      fingerprint: session.fingerprint ?? options.fingerprint,
      held: session.notWanted,
      checkpoint: session.checkpoint,
      likelyCheckpoint: () => session.likelyCheckpoint,
      onCheckpoint: session.confirmsEnd ? () => undefined : undefined,
      order: 'arrival',
      pick: session.listFirst ? (dives) => dives : undefined,
    };
    const events: Repetition['events'] = (operation === 'dump' ? dump : download)(
      model,
      options.writeLine ? record(transport, options.writeLine) : transport,
      choices,
    );
    return merge(departures, events.pipe(tap({ complete: () => departures.complete() })));
  });
}

/**
 * Does again what a log recorded, with the device and the choices that it names. Each of its connections is played in
 * turn, and a dive that several of them fetched is delivered once. Throws if this is no log that can be repeated.
 */
export function repeatLog(log: LogSource, options: RepeatOptions = {}): Repetition {
  const all = readLog(log);
  const operationOf = (session: LoggedSession): Operation => session.operation ?? options.operation ?? 'download';
  const operation = operationOf(lastOf(all)!);
  if (operation !== 'download' && operation !== 'dump') {
    throw new DiveStreamError('unsupported', `The log is of a ${operation}; only downloads and dumps can be repeated`);
  }
  const sessions = all.filter((session) => operationOf(session) === operation);
  const runs = sessions.map((session, index) =>
    repeatSession(session, operation, options).pipe(
      catchError((error: unknown) => {
        // That an earlier connection failed is why there is a later one.
        const isOutcome = index === sessions.length - 1 && !hasCode(error, 'cancelled');
        if (isOutcome || options.signal?.aborted) throw error;
        return of(warning('replay', messageOf(error)));
      }),
    ),
  );
  const events = defer(() => {
    const runOfKey = new Map<string, number>();
    let shown = -1;
    const isNews = (event: DownloadEvent | MemoryEvent, run: number): boolean => {
      if (event.type === 'progress') return shown < (shown = Math.max(shown, event.current));
      if (event.type !== 'dive') return true;
      if (!runOfKey.has(event.record.key)) runOfKey.set(event.record.key, run);
      return runOfKey.get(event.record.key) === run;
    };
    return concat(...runs.map((events, run) => events.pipe(filter((event) => isNews(event, run)))));
  });
  // Each connection brings newer dives than the one before, so they are put in order together.
  const isOldestFirst = sessions.some(
    (session) => modelOf(session, options.model).driver.backend.download.isOldestFirst,
  );
  return {
    operation,
    model: modelOf(lastOf(all)!, options.model),
    startedAt: sessions[0]!.startedAt,
    events: isOldestFirst ? events.pipe(newestFirst()) : events,
  };
}

import { concatMap, connect, filter, from, map, mergeMap, Observable, takeWhile } from 'rxjs';
import { DiveStreamError, recordFromJson, type DownloadEvent } from '../index.js';
import { parsed } from './entries.js';
import type { FeedMessage, FeedName } from './messages.js';
import type { Source } from './sources.js';
import { Traffic } from './traffic.js';

const SUBTITLES: Record<FeedName, string> = { logbook: 'Logbook', download: 'From the command' };

/** A feed that breaks off ends like one that failed. To connect again would repeat it from its beginning. */
const messagesOf = (name: FeedName): Observable<FeedMessage> =>
  new Observable<FeedMessage>((subscriber) => {
    const stream = new EventSource(`feeds/${name}`);
    stream.onmessage = ({ data }: MessageEvent<string>) => subscriber.next(JSON.parse(data) as FeedMessage);
    stream.onerror = () =>
      subscriber.next({ type: 'end', error: { code: 'io', message: 'The command has stopped answering' } });
    return () => stream.close();
  }).pipe(takeWhile(({ type }) => type !== 'end', true));

function sourceFor(name: FeedName, title: string, messages: Observable<FeedMessage>): Source {
  const traffic = name === 'download' ? new Traffic() : undefined;
  let now = 0;
  const eventsIn = (message: FeedMessage): DownloadEvent[] => {
    if (message.type === 'end' && message.error)
      throw new DiveStreamError(message.error.code, message.error.message, message.error);
    if (message.type === 'line') traffic?.add(message.line);
    if (message.type === 'dive') return [parsed(recordFromJson(message.record))];
    if (message.type !== 'event') return [];
    now = message.at;
    return [message.event];
  };
  const events = messages.pipe(concatMap(eventsIn));
  return { kind: name, title, subtitle: SUBTITLES[name], events, traffic, scheduler: { now: () => now } };
}

/** What the command that serves this page has to show. It names its feeds in the page; static files have none. */
export const servedSources = (): Observable<Source> =>
  from((document.body.dataset.feeds?.match(/\w+/g) ?? []) as FeedName[]).pipe(
    mergeMap((name) =>
      messagesOf(name).pipe(
        connect((messages) =>
          messages.pipe(
            filter((message) => message.type === 'begin'),
            map(({ title }) => sourceFor(name, title, messages)),
          ),
        ),
      ),
    ),
  );

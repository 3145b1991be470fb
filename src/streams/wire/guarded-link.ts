import { catchError, defer, type Observable } from 'rxjs';
import { DiveStreamError, messageOf } from '../errors.js';
import type { Link } from './link.js';

/** Whatever a link or its transport throws, other than our own errors, is trouble with the link. */
export const linkFailure = (name: string, cause: unknown): DiveStreamError =>
  cause instanceof DiveStreamError
    ? cause
    : new DiveStreamError('io', `${name} failed (${messageOf(cause)})`, { cause });

/** The same link, failing only with our own errors. */
export function guardedLink(link: Link): Link {
  const guarded = <T>(call: () => Observable<T>): Observable<T> =>
    defer(call).pipe(
      catchError((cause: unknown) => {
        throw linkFailure(`The link to ${link.name}`, cause);
      }),
    );
  return {
    kind: link.kind,
    name: link.name,
    scheduler: link.scheduler,
    recordedHostTime: link.recordedHostTime,
    shortcomings: link.shortcomings,
    incoming: guarded(() => link.incoming),
    poll: link.poll,
    write: (data) => guarded(() => link.write(data)),
    configure: link.configure && ((settings) => guarded(() => link.configure!(settings))),
    setSignal: link.setSignal && ((signal, on) => guarded(() => link.setSignal!(signal, on))),
    purge: link.purge && ((direction) => guarded(() => link.purge!(direction))),
    control: link.control && ((request) => guarded(() => link.control!(request))),
    note: link.note?.bind(link),
    close: () => guarded(() => link.close()),
  };
}

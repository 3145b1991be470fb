import { catchError, EMPTY, Observable } from 'rxjs';
import type { Link } from '../../streams/wire/link.js';

/** A transport that makes a link for each subscriber, and closes it when the subscriber leaves. */
export function linkTransport(createLink: () => Link): Observable<Link> {
  return new Observable((subscriber) => {
    const link = createLink();
    // Whoever cares how closing went has called `close` already.
    subscriber.add(() =>
      link
        .close()
        .pipe(catchError(() => EMPTY))
        .subscribe(),
    );
    subscriber.next(link);
  });
}

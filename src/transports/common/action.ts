import { defer, from, ignoreElements, type Observable } from 'rxjs';

/** A platform's promise as a link's method gives it: started on subscription, with no value. */
export const action = (run: () => PromiseLike<unknown>): Observable<never> =>
  defer(() => from(run())).pipe(ignoreElements());

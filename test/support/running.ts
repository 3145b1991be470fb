import type { Observable } from 'rxjs';
import * as trial from '../../src/testing/contract/trial.js';

export { bench, downloadFrom, writesIn } from '../../src/testing/contract/trial.js';

/** Everything that an operation gave, whatever its events are. */
export const outcomeOf: (operation: Observable<any>) => Promise<any> = trial.outcomeOf;

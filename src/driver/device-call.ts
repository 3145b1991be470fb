import { defer, type Observable } from 'rxjs';
import { DiveStreamError } from '../streams/errors.js';
import type { DeviceEvent, ResultEvent } from '../streams/events.js';
import type { Transport } from '../streams/wire/link.js';
import { steps, type Script } from '../streams/scripts/steps.js';
import type { Wire } from '../streams/wire/wire.js';
import type { Model } from './family.js';
import { operate, type OperationOptions } from './operate.js';

/** What a function of one family gives: any events on the way, and then its result. */
export type DeviceCall<T> = Observable<DeviceEvent | ResultEvent<T>>;

/** Such a function, where it takes no argument of its own. */
export type Call<T> = (model: Model, transport: Transport, options?: OperationOptions) => DeviceCall<T>;

export interface CallPlan<T> {
  family: string;
  /** Throws for a bad argument, or a model that lacks the call, before anything is opened. */
  check?: () => void;
  script: (wire: Wire, emit: (event: DeviceEvent) => void) => Script<T>;
}

/** Runs what only one family can do, in a session of its own. */
export function deviceCall<T>(
  model: Model,
  transport: Transport,
  options: OperationOptions,
  { family, check, script }: CallPlan<T>,
): DeviceCall<T> {
  return defer(() => {
    if (model.family !== family)
      throw new DiveStreamError('unsupported', `The ${model.name} is not of the family ${family}`);
    check?.();
    return operate('call', model, transport, options, (wire) =>
      steps<DeviceEvent | ResultEvent<T>>(function* (emit) {
        return { type: 'result', value: yield* script(wire, emit) };
      }),
    );
  });
}

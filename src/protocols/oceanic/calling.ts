import type { Observable } from 'rxjs';
import { step } from '../../streams/steps.js';
import type { Wire } from '../../streams/wire.js';
import { deviceCall, type Call } from '../device-call.js';
import type { Model } from '../family.js';
import type { Greeting } from './device.js';

/** A call that greets the device and then asks one thing. */
export const afterGreeting =
  <T>(family: string, greet: Greeting, ask: (wire: Wire, model: Model) => Observable<T>): Call<T> =>
  (model, transport, options = {}) =>
    deviceCall(model, transport, options, {
      family,
      *script(wire) {
        yield* greet(wire, model);
        return yield* step(ask(wire, model));
      },
    });

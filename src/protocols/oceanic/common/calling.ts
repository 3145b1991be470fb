import type { Observable } from 'rxjs';
import { deviceCall, step, type Call, type Model, type Wire } from '../../../driver/index.js';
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

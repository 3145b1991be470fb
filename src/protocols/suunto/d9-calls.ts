// The calls of the d9 and vyper2 families.
import type { DeviceInfo } from '../../streams/events.js';
import { readFields } from '../../streams/fields.js';
import { resyncAndRetry } from '../../streams/recovery.js';
import { step, type Script } from '../../streams/steps.js';
import { deviceCall, type Call } from '../device-call.js';
import { greet } from './d9-backend.js';
import { askVersion, resetMaxDepth, VERSION, type Channel, type Kind } from './d9-protocol.js';

export type Version = Pick<DeviceInfo, 'model' | 'firmware'>;

function call<T>(kind: Kind, perform: (channel: Channel) => Script<T>): Call<T> {
  return (model, transport, options = {}) =>
    deviceCall(model, transport, options, {
      family: kind.family,
      *script(wire) {
        return yield* perform((yield* greet(kind, wire, model)).channel);
      },
    });
}

export const readingVersion = (kind: Kind): Call<Version> =>
  call(kind, function* (channel) {
    return readFields(VERSION, yield* step(askVersion(channel).pipe(resyncAndRetry(channel.wire))));
  });

export const resettingMaxDepth = (kind: Kind): Call<void> =>
  call(kind, function* (channel) {
    yield* step(resetMaxDepth(channel));
  });

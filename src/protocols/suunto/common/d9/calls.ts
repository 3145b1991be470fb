// The calls of the d9 and vyper2 families.
import {
  deviceCall, readFields, resyncAndRetry, step, type Call, type DeviceInfo, type Script
} from '../../../../driver/index.js';
import { greet } from './backend.js';
import { askVersion, resetMaxDepth, VERSION, type Channel, type Kind } from './protocol.js';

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

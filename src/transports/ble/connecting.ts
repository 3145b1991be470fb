import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { Lifeline } from '../lifeline.js';

const CONNECTION_TRIES = 3;

export const IN_RANGE_HINT =
  'Put the device in its Bluetooth or upload mode, keep it near, and close any app that is connected to it.';

interface Connector {
  start(): Promise<unknown>;
  /** Calls off a try that has failed, or that the system is still at. */
  abandon(): unknown;
}

export async function connect(line: Lifeline, connector: Connector, triesLeft = CONNECTION_TRIES): Promise<void> {
  try {
    await line.attempt(() => connector.start());
  } catch (cause) {
    connector.abandon();
    if (triesLeft > 1 && line.isAlive) return connect(line, connector, triesLeft - 1);
    throw new DiveStreamError('no-device', `Cannot connect to ${line.name} (${messageOf(cause)})`, {
      hint: IN_RANGE_HINT,
      cause,
    });
  }
}

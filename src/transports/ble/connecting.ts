import { Subscription } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { Lifeline } from '../common/lifeline.js';
import type { GattDevice } from './gatt.js';
import { chooseChannel, type Channel } from './profiles.js';

const CONNECTION_TRIES = 3;
/** Milliseconds for the system to report a try that was called off. A later report would be taken for the next try's. */
const SETTLING_TIME = 500;

export const IN_RANGE_HINT =
  'Put the device in its Bluetooth or upload mode, keep it near, and close any app that is connected to it.';
export const LOST_HINT = `${IN_RANGE_HINT} If it wants to be paired, pair it with the system first.`;

/** Listing the services is a part of each try, since Windows reaches for the device only then. */
async function tryOnce(device: GattDevice, line: Lifeline): Promise<Channel | undefined> {
  await line.attempt(() => device.connect());
  const thisTry = new Subscription();
  const listing = (): Promise<Channel | undefined> =>
    new Promise((resolve, reject) => {
      thisTry.add(device.onDisconnect(() => reject(new Error('it disconnected'))));
      // noble hands the list of a later try to the earlier ones too, which must not act on it.
      device
        .services()
        .then((services) => (thisTry.closed ? undefined : chooseChannel(services)))
        .then(resolve, reject);
    });
  return line.attempt(listing).finally(() => thisTry.unsubscribe());
}

async function keepTrying(device: GattDevice, line: Lifeline, triesLeft: number): Promise<Channel | undefined> {
  try {
    return await tryOnce(device, line);
  } catch (cause) {
    if (triesLeft === 1 || !line.isAlive) {
      throw new DiveStreamError('no-device', `Cannot connect to ${line.name} (${messageOf(cause)})`, {
        hint: IN_RANGE_HINT,
        cause,
      });
    }
    device.disconnect().catch(() => undefined);
    await new Promise((resume) => setTimeout(resume, SETTLING_TIME));
    return keepTrying(device, line, triesLeft - 1);
  }
}

/** Connects, and finds the characteristics that carry the conversation. From then on `line` hears if the device goes. */
export async function connect(device: GattDevice, line: Lifeline): Promise<Channel> {
  line.onClose(() => device.disconnect());
  const channel = await keepTrying(device, line, CONNECTION_TRIES);
  if (!channel) {
    throw new DiveStreamError('unsupported', `${line.name} offers no service that dives could be downloaded from`, {
      hint: 'Check that it is a dive computer, and that it is not waiting for a firmware update.',
    });
  }
  line.onClose(device.onDisconnect(() => line.lose('it disconnected')));
  return channel;
}

import { fromHex, toHex } from '../../src/streams/index.js';
import type { Emulator } from '../../src/testing/index.js';
import { digest } from '../support/fixtures.js';
import type { Effort, Oddity } from '../support/habits.js';
import type { Case } from '../support/kit.js';
import { descriptorOf } from './descriptor.js';
import { Callbacks, copyFrom, create, STATUS } from './library.js';
import { dc } from './operate.js';
import { openTimedPort } from './timed-port.js';

/** Past this many dives the reference is going round in circles. */
const MOST_DIVES = 5000;

/** A download or a dump by the reference, which may fail. */
function attempt({ model, operation, pairing }: Case, emulator: Emulator, fingerprint = '') {
  using callbacks = new Callbacks();
  const context = create('making a context', dc.newContext);
  dc.setLogLevel(context, 0);
  const { port, effort } = openTimedPort(context, emulator, callbacks, pairing);
  const found: { digest: string; fingerprint: string }[] = [];
  const onDive = callbacks.add('int', ['void *', 'uint', 'void *', 'uint', 'void *'], (data, size, mark, markSize) =>
    Number(
      found.push({ digest: digest(copyFrom(data, size)), fingerprint: toHex(copyFrom(mark, markSize)) }) < MOST_DIVES,
    ),
  );
  const opened = new BigUint64Array(1);
  let status = dc.open(opened, context, descriptorOf(model), port);
  if (status === STATUS.success) {
    const [device] = opened;
    const buffer = dc.newBuffer(0);
    if (fingerprint) dc.setFingerprint(device, fromHex(fingerprint), fingerprint.length / 2);
    status = operation === 'dump' ? dc.dump(device, buffer) : dc.foreach(device, onDive, null);
    if (operation === 'dump')
      found.push({ digest: digest(copyFrom(dc.bufferData(buffer), dc.bufferSize(buffer))), fingerprint: '' });
    dc.close(device);
  }
  return { found, digests: found.map((each) => each.digest), succeeded: status === STATUS.success, ...effort() };
}

export function effortAt({ testCase, device, plain, before }: Oddity): Effort {
  const earlier = before && attempt(testCase, before());
  const { digests, succeeded, bytes, ms } = attempt(testCase, device(), earlier?.found[0]?.fingerprint);
  // Where there are no fingerprints, the reference gives the old dives again.
  const right = plain ? attempt(testCase, plain()).digests : digests.filter((each) => !earlier?.digests.includes(each));
  const got = right.filter((each) => digests.includes(each));
  return { got, isWhole: succeeded && got.length === right.length, right, bytes, ms };
}

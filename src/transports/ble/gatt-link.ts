import { asyncScheduler, defer, of, type Observable } from 'rxjs';
import { bytes, fromAscii, NO_BYTES, slices } from '../../streams/bytes/bytes.js';
import type { Control, Link } from '../../streams/wire/link.js';
import { action } from '../common/action.js';
import type { Lifeline } from '../common/lifeline.js';
import type { PairingDesk } from '../common/pairing.js';
import { connect } from './connecting.js';
import { ATT_HEADER_SIZE, fullUuid, type GattCharacteristic, type GattDevice } from './gatt.js';
import { notifies, type Channel } from './profiles.js';

const MOST_CREDITS = 254;
const FEWEST_CREDITS = 32;
const SUBSCRIPTION_TRIES = 3;
/** Milliseconds between reads that find nothing. */
const POLL_PAUSE = 50;
/** How many milliseconds to wait for a confirmation from a system that is known to keep refusals to itself. */
const SHORT_CONFIRMATION_LIMIT = 1000;

async function subscribe(
  line: Lifeline,
  source: GattCharacteristic,
  listener: (value: Uint8Array) => void,
): Promise<void> {
  for (let tries = 1; tries < SUBSCRIPTION_TRIES; tries++) {
    const isConfirmed = await line
      .attempt(() => source.subscribe(listener))
      .then(
        () => true,
        () => false,
      );
    if (isConfirmed) return;
  }
  await line.call('turning notifications on', () => source.subscribe(listener));
}

/** Each notification spends a credit. Those that the device grants in return never run out, and are ignored. */
async function listenOnCredit(
  line: Lifeline,
  source: GattCharacteristic,
  credits: NonNullable<Channel['credits']>,
): Promise<void> {
  let left = 0;
  const topUp = (): Promise<unknown> => {
    const grant = bytes(MOST_CREDITS - left);
    left = MOST_CREDITS;
    return line.call('granting credits', () => credits.toDevice.write(grant, true));
  };
  await subscribe(line, credits.fromDevice, () => undefined);
  await subscribe(line, source, (value) => {
    // A failure has ended the link, and is reported by it.
    if (--left === FEWEST_CREDITS) topUp().catch(() => undefined);
    line.deliver(value);
  });
  left = 0;
  await topUp();
}

async function fetchPacket(line: Lifeline, source: GattCharacteristic): Promise<void> {
  const value = await line.call('reading', () => source.read());
  if (value.length > 0) line.deliver(value);
  else await new Promise((resume) => setTimeout(resume, POLL_PAUSE));
}

/**
 * A Seac may refuse a write, and answer it all the same. Nothing else is begun while a write is pending. But one noble
 * never reports a refusal, so once a write has stayed open for as long as any call may, later ones get less time.
 */
function refusableWrites(line: Lifeline): (write: () => Promise<unknown>) => Promise<void> {
  let limit: number | undefined;
  return async (write) => {
    let isPending = true;
    const watched = (): Promise<unknown> => write().finally(() => (isPending = false));
    await line.attempt(watched, limit).catch((error: unknown) => line.isAlive || Promise.reject(error));
    if (isPending) limit = SHORT_CONFIRMATION_LIMIT;
  };
}

/** Connects to a device, and makes a link of it. */
export async function gattLink(device: GattDevice, line: Lifeline, desk: PairingDesk): Promise<Link> {
  const { toDevice, fromDevice, credits, all } = await connect(device, line);
  const isPolled = !notifies(fromDevice);
  if (credits) await listenOnCredit(line, fromDevice, credits);
  else if (!isPolled) await subscribe(line, fromDevice, line.deliver);

  const withResponse = !toDevice.has('writeWithoutResponse');
  const perform = isPolled ? refusableWrites(line) : (run: () => Promise<unknown>) => line.call('writing', run);
  const write = async (packet: Uint8Array): Promise<void> => {
    // The system divides a long write with response. One that hides its MTU has agreed on a large one.
    const size = withResponse ? Infinity : (device.mtu() ?? Infinity) - ATT_HEADER_SIZE;
    for (const part of slices(packet, size)) await perform(() => toDevice.write(part, withResponse));
  };
  const control = (request: Control): Observable<Uint8Array> => {
    if (request.type === 'name') return of(fromAscii(device.advertisedName() ?? ''));
    if (request.type !== 'characteristic') return desk(request) ?? of(NO_BYTES);
    const source = all.find(({ uuid }) => fullUuid(uuid) === fullUuid(request.uuid));
    return source ? defer(() => line.call('reading', () => source.read())) : of(NO_BYTES);
  };
  return {
    kind: 'ble',
    name: line.name,
    scheduler: asyncScheduler,
    incoming: line.incoming,
    poll: isPolled ? line.polling(() => fetchPacket(line, fromDevice)) : undefined,
    write: (packet) => action(() => write(packet)),
    control,
    close: line.close,
  };
}

import { concatMap, distinct, endWith, filter, first, map, takeUntil, takeWhile, throwError, timeout } from 'rxjs';
import type { Observable } from 'rxjs';
import { DiveStreamError } from '../../streams/errors.js';
import { ofKind, type Link, type Transport } from '../../streams/link.js';
import { Lifeline } from '../lifeline.js';
import { pairingDesk, type Pairing, type PairingDesk } from '../pairing.js';
import type { Sighting } from '../sighting.js';
import { connect, IN_RANGE_HINT } from './connecting.js';
import { gattLink } from './gatt-link.js';
import { addressOf, gattDeviceOf, nameOf, type Noble, type NoblePeripheral } from './noble.js';
import { advertisements, radio, type RadioOptions } from './radio.js';

/** An address or an advertised name; or a model, which stands for the first device that advertises as one. */
export type BleTarget = string | { name: string; advertises?: RegExp };

export interface BleOptions extends RadioOptions, Pairing {
  /** How many milliseconds to wait for the device to advertise. The default is 30 seconds. */
  searchTime?: number;
}

const plain = (text = ''): string => text.toLowerCase().replace(/[:-]/g, '');

function isMeant(target: BleTarget, peripheral: NoblePeripheral): boolean {
  const name = nameOf(peripheral);
  if (typeof target !== 'string') return name !== undefined && target.advertises?.test(name) === true;
  return target !== '' && [peripheral.address, peripheral.id, name].map(plain).includes(plain(target));
}

function find(noble: Noble, target: BleTarget, searchTime: number): Observable<NoblePeripheral> {
  const what = typeof target === 'string' ? `Bluetooth device "${target}"` : target.name;
  const absent = (): DiveStreamError =>
    new DiveStreamError('no-device', `No ${what} was seen in ${searchTime / 1000} s`, { hint: IN_RANGE_HINT });
  return advertisements(noble).pipe(
    first((peripheral) => isMeant(target, peripheral)),
    timeout({ first: searchTime, with: () => throwError(absent) }),
  );
}

function release(peripheral: NoblePeripheral): unknown {
  if (peripheral.state === 'connecting') return peripheral.cancelConnect();
  return peripheral.state === 'connected' ? peripheral.disconnectAsync() : undefined;
}

function linkTo(peripheral: NoblePeripheral, desk: PairingDesk): Observable<Link> {
  const line = new Lifeline(addressOf(peripheral), IN_RANGE_HINT);
  const onDisconnect = (): unknown => line.lose('it disconnected');
  return line.open(async () => {
    if (peripheral.state === 'connected') throw new DiveStreamError('no-access', `${line.name} is already in use`);
    line.onClose(() => release(peripheral));
    await connect(line, {
      start: () => peripheral.connectAsync(),
      abandon: () => peripheral.state === 'connecting' && peripheral.cancelConnect(),
    });
    peripheral.on('disconnect', onDisconnect);
    line.onClose(() => peripheral.removeListener('disconnect', onDisconnect));
    return gattLink(gattDeviceOf(peripheral), line, desk);
  });
}

/** A Bluetooth LE device. Each subscriber waits for it to advertise, and connects. */
export function ble(target: BleTarget, options: BleOptions = {}): Transport {
  const desk = pairingDesk(options);
  return ofKind(
    'ble',
    radio(options).pipe(
      concatMap((noble) => find(noble, target, options.searchTime ?? 30_000)),
      concatMap((peripheral) => linkTo(peripheral, desk)),
    ),
  );
}

/** Each device in range once, when it tells its name. `timeIsUp` is subscribed to once the radio is ready. */
export const bleSightings = ({ noble }: RadioOptions, timeIsUp: Observable<unknown>): Observable<Sighting> =>
  radio({ noble }).pipe(
    concatMap((ready) => advertisements(ready).pipe(takeUntil(timeIsUp), endWith(undefined))),
    takeWhile((peripheral) => peripheral !== undefined),
    filter((peripheral) => nameOf(peripheral) !== undefined),
    distinct(({ id }) => id),
    map((peripheral) => ({
      kind: 'ble',
      address: addressOf(peripheral),
      name: nameOf(peripheral),
      transport: (pairing) => ble(addressOf(peripheral), { ...pairing, noble }),
    })),
  );

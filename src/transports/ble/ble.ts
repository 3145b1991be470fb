import {
  concatMap, delay, distinct, EMPTY, endWith, filter, map, mergeAll, mergeMap, NEVER, of, take, takeUntil, takeWhile,
  throwIfEmpty, timer, type Observable
} from 'rxjs';
import { DiveStreamError } from '../../streams/errors.js';
import { ofKind, type Link, type Transport } from '../../streams/wire/link.js';
import { Lifeline } from '../common/lifeline.js';
import { pairingDesk, type Pairing, type PairingDesk } from '../common/pairing.js';
import type { Sighting } from '../common/sighting.js';
import { IN_RANGE_HINT, LOST_HINT } from './connecting.js';
import { gattLink } from './gatt-link.js';
import { addressOf, gattDeviceOf, nameOf, type NoblePeripheral } from './noble.js';
import { deafAdapter } from './radio-errors.js';
import { radio, type Radio, type RadioOptions } from './radio.js';
import { scanOn } from './scanning.js';

/** An address or an advertised name; or a model, which stands for the first device that advertises as one. */
export type BleTarget = string | { name: string; advertises?: RegExp };

export interface BleOptions extends RadioOptions, Pairing {
  /** How many milliseconds to wait for the device to advertise. The default is 30 seconds. */
  searchTime?: number;
}

/** How many milliseconds a device that was asked for by its address gets to tell its name, which an Oceanic wants back. */
const NAME_WAIT = 1500;

const plain = (text = ''): string => text.toLowerCase().replace(/[:-]/g, '');

const isRemembered = ({ stack }: Radio, { rssi }: NoblePeripheral): boolean => stack?.remembers === true && rssi === 0;

const isAnnounced = (on: Radio, peripheral: NoblePeripheral): boolean =>
  nameOf(peripheral) !== undefined && !isRemembered(on, peripheral);

const isAt = (target: BleTarget, { address, id }: NoblePeripheral): boolean =>
  typeof target === 'string' && target !== '' && [address, id].map(plain).includes(plain(target));

const isNamed = (target: BleTarget, name = ''): boolean =>
  typeof target === 'string' ? plain(name) === plain(target) : target.advertises?.test(name) === true;

/** The advertisements until `end` emits. A scan that may be deaf fails if there were none at all. */
function heardUntil({ noble, stack }: Radio, end: Observable<unknown>): Observable<NoblePeripheral> {
  const heard = scanOn(noble).pipe(mergeAll(), takeUntil(end));
  return stack?.options?.extended ? heard.pipe(throwIfEmpty(deafAdapter)) : heard;
}

function find(on: Radio, target: BleTarget, searchTime: number): Observable<NoblePeripheral> {
  const what = typeof target === 'string' ? `Bluetooth device "${target}"` : target.name;
  const absent = (): DiveStreamError =>
    new DiveStreamError('no-device', `No ${what} was seen in ${searchTime / 1000} s`, { hint: IN_RANGE_HINT });
  const isMeant = (it: NoblePeripheral): boolean => isAt(target, it) || isNamed(target, nameOf(it));
  return heardUntil(on, searchTime === Infinity ? NEVER : timer(searchTime)).pipe(
    mergeMap((it) => {
      if (isAnnounced(on, it)) return isMeant(it) ? of(it) : EMPTY;
      return isAt(target, it) ? of(it).pipe(delay(NAME_WAIT)) : EMPTY;
    }),
    take(1),
    throwIfEmpty(absent),
  );
}

function linkTo(peripheral: NoblePeripheral, desk: PairingDesk): Observable<Link> {
  const line = new Lifeline(addressOf(peripheral), LOST_HINT);
  return line.open(async () => {
    if (peripheral.state === 'connected') throw new DiveStreamError('no-access', `${line.name} is already in use`);
    return gattLink(gattDeviceOf(peripheral), line, desk);
  });
}

/** A Bluetooth LE device. Each subscriber waits for it to advertise, and connects. */
export function ble(target: BleTarget, options: BleOptions = {}): Transport {
  const desk = pairingDesk(options);
  return ofKind(
    'ble',
    radio(options).pipe(
      concatMap((on) => find(on, target, options.searchTime ?? 30_000)),
      concatMap((peripheral) => linkTo(peripheral, desk)),
    ),
  );
}

/** Each device in range once, when it tells its name. `timeIsUp` is subscribed to once the scan has started. */
export const bleSightings = (options: RadioOptions, timeIsUp: Observable<unknown>): Observable<Sighting> =>
  radio(options).pipe(
    concatMap((on) =>
      heardUntil(on, timeIsUp).pipe(
        filter((peripheral) => isAnnounced(on, peripheral)),
        endWith(undefined),
      ),
    ),
    takeWhile((peripheral) => peripheral !== undefined),
    distinct(({ id }) => id),
    map((peripheral) => ({
      kind: 'ble',
      address: addressOf(peripheral),
      name: nameOf(peripheral),
      transport: (pairing) => ble(addressOf(peripheral), { ...pairing, noble: options.noble, radio: options.radio }),
    })),
  );

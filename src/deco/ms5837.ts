import {
  asyncScheduler, catchError, concatMap, defaultIfEmpty, defer, delay, exhaustMap, isObservable, map, range, tap,
  throwError, timeout, timer, toArray, type Observable, type SchedulerLike
} from 'rxjs';
import { BAR_PER_ATMOSPHERE, depthAt } from '../dives/units.js';
import { DiveStreamError, messageOf, protocolError } from '../streams/errors.js';
import { awaited, type Eventually } from '../streams/scripts/eventually.js';
import { checkProm, compensated, MODELS, type Counts, type Ms5837Model, type Prom } from './ms5837-calibration.js';

export type { Ms5837Model };

/** Each call is one transfer, with a 7-bit address. It may answer at once, or with a promise or an observable. */
export interface I2cBus {
  write(address: number, data: Uint8Array): Eventually<unknown>;
  read(address: number, length: number): Eventually<Uint8Array>;
}

export interface Ms5837Options {
  /** Not every sensor tells which it is, and the other's formulas give a wrong pressure. */
  model: Ms5837Model;
  /** Milliseconds between readings. The default is 1000. */
  interval?: number;
  /** In bar. The default is 1.01325. */
  surfacePressure?: number;
  /** Of the water, in kg/m³. The default is 1020. */
  density?: number;
  /** For tests in virtual time. */
  scheduler?: SchedulerLike;
}

export interface Ms5837Reading {
  /** Seconds since the first reading. */
  time: number;
  /** In metres, and 0 where the pressure is below that at the surface. */
  depth: number;
  /** Absolute, in bar. */
  pressure: number;
  /** In °C. */
  temperature: number;
}

const ADDRESS = 0x76;
const RESET = 0x1e;
const READ_RESULT = 0x00;
const READ_PROM = 0xa0;
const PROM_WORDS = 7;
/** At the finest resolution, 8192 samples. */
const CONVERT: Record<keyof Counts, number> = { pressure: 0x4a, temperature: 0x5a };

const RESET_TIME = 10;
const CONVERSION_TIME = 20;
const BUS_TIMEOUT = 1000;

type Range = readonly [min: number, max: number, unit: string];

function requireWithin(
  code: 'invalid-argument' | 'data-format',
  what: string,
  value: number,
  [min, max, unit]: Range,
): void {
  if (Number.isFinite(value) && value >= min && value <= max) return;
  throw new DiveStreamError(code, `The MS5837's ${what} must be from ${min} to ${max} ${unit}, but is ${value}`);
}

function dialogue(bus: I2cBus, scheduler: SchedulerLike): { prom: Observable<Prom>; counts: Observable<Counts> } {
  const transfer = <T>(task: string, call: () => Eventually<T>): Observable<T> =>
    awaited(call).pipe(
      catchError((cause: unknown) =>
        throwError(() => new DiveStreamError('io', `Could not ${task} of the MS5837: ${messageOf(cause)}`, { cause })),
      ),
      timeout({
        first: BUS_TIMEOUT,
        scheduler,
        with: () =>
          throwError(() => new DiveStreamError('timeout', `Could not ${task} of the MS5837: the bus did not answer`)),
      }),
    );

  const send = (task: string, command: number): Observable<unknown> =>
    transfer(task, () => {
      const written = bus.write(ADDRESS, Uint8Array.of(command));
      return isObservable(written) ? written.pipe(defaultIfEmpty(undefined)) : written;
    });

  const ask = (task: string, command: number, length: number): Observable<number> =>
    send(task, command).pipe(
      concatMap(() => transfer(task, () => bus.read(ADDRESS, length))),
      map((data) => {
        if (data?.length === length) return data.reduce((value, byte) => value * 256 + byte, 0);
        throw protocolError(
          `Could not ${task} of the MS5837: the bus gave ${data?.length ?? 'no'} bytes, not ${length}`,
        );
      }),
    );

  const convert = (what: keyof Counts): Observable<number> =>
    send(`read the ${what}`, CONVERT[what]).pipe(
      delay(CONVERSION_TIME, scheduler),
      concatMap(() => ask(`read the ${what}`, READ_RESULT, 3)),
      map((count) => {
        // A sensor that has not converted gives zeros, and a bus that nothing drives gives ones.
        if (count > 0 && count < 0xffffff) return count;
        throw protocolError(`Could not read the ${what} of the MS5837: it gave no result`);
      }),
    );

  return {
    prom: send('start the reset', RESET).pipe(
      delay(RESET_TIME, scheduler),
      concatMap(() => range(0, PROM_WORDS)),
      concatMap((word) => ask('read the calibration', READ_PROM + 2 * word, 2)),
      toArray(),
      map((words) => words as unknown as Prom),
    ),
    counts: convert('pressure').pipe(
      concatMap((pressure) => convert('temperature').pipe(map((temperature) => ({ pressure, temperature })))),
    ),
  };
}

/** Reads an MS5837 pressure sensor until unsubscribed. Each subscription resets it, so `share` one among several users. */
export function ms5837(bus: I2cBus, options: Ms5837Options): Observable<Ms5837Reading> {
  return defer(() => {
    const { model, interval = 1000, surfacePressure = BAR_PER_ATMOSPHERE, density = 1020, scheduler } = { ...options };
    if (!Object.hasOwn(MODELS, model)) {
      throw new DiveStreamError('invalid-argument', `The MS5837's model must be 30BA or 02BA, but is ${model}`);
    }
    requireWithin('invalid-argument', 'interval', interval, [50, 3_600_000, 'ms']);
    requireWithin('invalid-argument', 'surface pressure', surfacePressure, [0.4, 1.2, 'bar']);
    requireWithin('invalid-argument', 'water density', density, [900, 1300, 'kg/m³']);

    // A small board's wall clock jumps when the network sets it.
    const clock = scheduler ?? performance;
    const sensor = dialogue(bus, scheduler ?? asyncScheduler);
    let start: number | undefined;

    const reading = (prom: Prom, counts: Counts): Ms5837Reading => {
      const { pressure, temperature } = compensated(model, prom, counts);
      requireWithin('data-format', 'temperature', temperature, [-40, 85, '°C']);
      requireWithin('data-format', 'pressure', pressure, [0.01, MODELS[model].maxPressure, 'bar']);
      const now = clock.now();
      start ??= now;
      const depth = Math.max(depthAt(pressure, surfacePressure, density), 0);
      return { time: Math.round(now - start) / 1000, depth, pressure, temperature };
    };

    return sensor.prom.pipe(
      tap((prom) => checkProm(prom, model)),
      concatMap((prom) =>
        timer(0, interval, scheduler).pipe(
          exhaustMap(() => sensor.counts),
          map((counts) => reading(prom, counts)),
        ),
      ),
    );
  });
}

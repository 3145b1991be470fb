import { defer, ignoreElements, type Observable } from 'rxjs';
import { clockTime, type ClockTime } from '../dives/time.js';
import { backendFor, type Model } from '../driver/family.js';
import { operate, type OperationOptions } from '../driver/operate.js';
import { DiveStreamError } from '../streams/errors.js';
import type { WarningEvent } from '../streams/events.js';
import type { Transport } from '../streams/wire/link.js';

export interface TimesyncOptions extends OperationOptions {
  /** The default is the moment at which the command is sent. */
  time?: Date;
  /** The IANA zone whose time the device is to show. The default is the host's. */
  timeZone?: string;
}

/** Devices keep the year in two digits, or as an offset from 2000. */
function checked(date: Date, timeZone: string | undefined): ClockTime {
  let time: ClockTime;
  try {
    time = clockTime(date, timeZone);
  } catch (cause) {
    throw new DiveStreamError(
      'invalid-argument',
      `There is no time ${String(date)} ${timeZone ? `in a zone "${timeZone}"` : 'here'}`,
      {
        cause,
      },
    );
  }
  if (time.year >= 2000 && time.year < 2100) return time;
  throw new DiveStreamError('invalid-argument', `A dive computer's clock cannot be set to the year ${time.year}`);
}

/** Sets a device's clock. It completes when the device has accepted the time. */
export function timesync(model: Model, transport: Transport, options: TimesyncOptions = {}): Observable<WarningEvent> {
  return defer(() => {
    const setClock = backendFor(model, 'timesync');
    const { time, timeZone } = options;
    checked(time ?? new Date(), timeZone);
    return operate('timesync', model, transport, options, (wire) =>
      setClock(wire, model, () => checked(time ?? new Date(wire.scheduler.now()), timeZone)).pipe(ignoreElements()),
    );
  });
}

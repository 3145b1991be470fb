import { defer, map, type Observable } from 'rxjs';
import type { ParseOptions } from '../dives/record.js';
import { download, type DownloadEvent } from './download.js';
import { requireSupport, type Model } from '../driver/family.js';
import { findFamily } from './lookup.js';
import { fromHex, toHex } from '../streams/bytes/bytes.js';
import { DUMMY_PIN } from '../streams/wire/control.js';
import type { Emulator } from '../streams/wire/emulator.js';
import type { ClockPair, DeviceEvent, DeviceInfo, MemoryEvent } from '../streams/events.js';
import { fastForward } from '../transports/virtual/fast-forward.js';
import { virtualLink } from '../transports/virtual/virtual.js';
import { emulate } from './emulate.js';

/** What a device tells besides its memory. It is plain data, to be kept with the dump. */
export interface DumpContext {
  device?: DeviceInfo;
  clock?: ClockPair;
  /** The data of its `vendor` events, in hexadecimal. */
  vendorData?: string[];
  /** As in `Date.toISOString`. Devices that do not record the decade need it. */
  dumpedAt?: string;
}

/** Folds the events of a `dump` into its context, as the accumulator of `scan` or `reduce`. */
export function withDumpEvent(context: DumpContext, event: DeviceEvent | MemoryEvent): DumpContext {
  switch (event.type) {
    case 'devinfo':
      return { ...context, device: { model: event.model, firmware: event.firmware, serial: event.serial } };
    case 'clock':
      return { ...context, clock: { deviceTime: event.deviceTime, hostTime: event.hostTime } };
    case 'vendor':
      return { ...context, vendorData: [...(context.vendorData ?? []), toHex(event.data)] };
    default:
      return context;
  }
}

/** A stand-in for the device that a dump came from. */
export const emulateDump = (
  model: Model,
  memory: Uint8Array,
  { device, clock, vendorData }: DumpContext = {},
): Emulator =>
  emulate(model, {
    memory,
    serial: device?.serial,
    firmware: device?.firmware,
    deviceTime: clock?.deviceTime,
    vendorData: vendorData?.map(fromHex),
  });

/** The dives in a memory dump. It is put in an emulator and downloaded, so it is read exactly as a device would be. */
export function divesInDump(
  named: Model,
  memory: Uint8Array,
  context: DumpContext = {},
  options: ParseOptions = {},
): Observable<DownloadEvent> {
  const { device, clock, dumpedAt } = context;
  return defer(() => {
    const model = [named, ...findFamily(named.family).models].find(({ number }) => number === device?.model) ?? named;
    requireSupport(model, 'dives-in-dump');
    const emulator = emulateDump(model, memory, context);
    const scheduler = fastForward(dumpedAt ? Date.parse(dumpedAt) : clock ? clock.hostTime * 1000 : Date.now());
    const links = virtualLink(emulator, { scheduler, baudRate: Infinity, chunkSize: Infinity, pin: () => DUMMY_PIN });
    return download(
      model,
      links.pipe(map((link) => Object.assign(link, { recordedHostTime: clock?.hostTime }))),
      options,
    );
  });
}

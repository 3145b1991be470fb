import { Presets, SingleBar } from 'cli-progress';
import { defer, finalize, tap, type MonoTypeOperatorFunction } from 'rxjs';
import type { DeviceEvent, ExportedDive, MemoryEvent } from '../index.js';
import type { GlobalOptions } from './options.js';
import { say, warn } from './terminal.js';

const createBar = (): SingleBar =>
  new SingleBar(
    {
      format: '{bar} {percentage}%  {eta_formatted} left  {dives}',
      clearOnComplete: true,
      noTTYOutput: true,
      notTTYSchedule: 1000,
      etaBuffer: 500,
      barsize: 30,
      // Otherwise line wrapping is switched off, and stays off if the process is killed.
      linewrap: true,
    },
    Presets.shades_classic,
  );

/** Tells the user, on standard error, what is going on. The bar is for terminals, unless `hasBar` says otherwise. */
export function reporting<T extends DeviceEvent | MemoryEvent | ExportedDive>(
  { quiet, verbose }: GlobalOptions,
  hasBar = process.stderr.isTTY && !verbose,
): MonoTypeOperatorFunction<T> {
  return (events) =>
    defer(() => {
      if (quiet) return events;
      let bar: SingleBar | undefined;
      let dives = 0;
      // The bar makes way for a message, and the next progress brings it back.
      const clearBar = (): void => {
        bar?.stop();
        bar = undefined;
      };
      const report = (event: T): void => {
        if (event.type === 'dive') dives++;
        if (event.type === 'progress' && hasBar && event.current > 0) {
          const payload = { dives: dives === 0 ? '' : `${dives} dive${dives === 1 ? '' : 's'}` };
          if (bar) bar.update(event.current, payload);
          else (bar = createBar()).start(event.maximum, event.current, payload);
        }
        if (event.type === 'warning' || event.type === 'waiting' || event.type === 'devinfo') clearBar();
        if (event.type === 'warning') warn(event.message);
        if (event.type === 'waiting') say('Start the transfer on the device.');
        if (event.type === 'devinfo')
          say(`Device: model ${event.model}, firmware ${event.firmware}, serial ${event.serial}`);
      };
      return events.pipe(tap({ next: report, error: clearBar, complete: clearBar }), finalize(clearBar));
    });
}

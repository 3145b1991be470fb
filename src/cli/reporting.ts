import { Presets, SingleBar } from 'cli-progress';
import { connect, filter, finalize, identity, ignoreElements, map, merge, tap } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import { models, viewState, type DeviceEvent, type ExportedDive, type MemoryEvent, type ViewState } from '../index.js';
import type { GlobalOptions } from './globals.js';
import { say, warn } from './terminal.js';

type Event = DeviceEvent | MemoryEvent | ExportedDive;

/** Stands in for a dive, which the bar counts but must not keep in memory. */
const A_DIVE = { type: 'dive' } as const;

const BAR_STEPS = 1000;

const createBar = (): SingleBar =>
  new SingleBar(
    {
      format: '{bar} {percentage}%{details}',
      clearOnComplete: true,
      noTTYOutput: true,
      notTTYSchedule: 1000,
      barsize: 30,
      // Otherwise line wrapping is switched off, and stays off if the process is killed.
      linewrap: true,
    },
    Presets.shades_classic,
  );

function detailsOf({ timeLeft, dives: { length } }: ViewState<unknown>): string {
  const seconds = Math.ceil(timeLeft ?? 0);
  const left = seconds < 60 ? `${seconds}s` : `${Math.floor(seconds / 60)}m${String(seconds % 60).padStart(2, '0')}s`;
  return (seconds > 0 ? `  ${left} left` : '') + (length > 0 ? `  ${length} dive${length === 1 ? '' : 's'}` : '');
}

/** Products that share a model number cannot be told apart, unless the user has named one. */
function nameOf(number: number, { device, expected }: GlobalOptions): string {
  if (!expected) return `model ${number}`;
  if (device !== undefined && expected.number === number) return expected.name;
  const names = models
    .filter((model) => model.family === expected.family && model.number === number)
    .map(({ name }) => name);
  if (names.length > 0) return [...new Set(names)].join(' or ');
  return expected.driver.knows(number)
    ? expected.name
    : `an unknown model (number ${number}) of the ${expected.name}'s family`;
}

function report(events: Observable<Event>, globals: GlobalOptions, hasBar: boolean): Observable<never> {
  let bar: SingleBar | undefined;
  // The bar makes way for a message, and the next progress brings it back.
  const clearBar = (): void => {
    bar?.stop();
    bar = undefined;
  };
  const drawBar = (state: ViewState<unknown>): void => {
    const [steps, payload] = [Math.floor(state.fraction * BAR_STEPS), { details: detailsOf(state) }];
    if (state.phase !== 'transferring' || state.fraction === 0) clearBar();
    else if (bar) bar.update(steps, payload);
    else (bar = createBar()).start(BAR_STEPS, steps, payload);
  };
  const tell = (event: Event): void => {
    if (event.type === 'warning' || event.type === 'waiting' || event.type === 'devinfo') clearBar();
    if (event.type === 'warning') warn(event.message);
    if (event.type === 'waiting') say('Start the transfer on the device.');
    if (event.type === 'devinfo')
      say(`Device: ${nameOf(event.model, globals)}, firmware ${event.firmware}, serial ${event.serial}`);
  };
  const states = events.pipe(
    filter(({ type }) => hasBar && (type === 'progress' || type === 'dive' || type === 'waiting')),
    map((event) => (event.type === 'dive' ? A_DIVE : event)),
    viewState<typeof A_DIVE>(),
  );
  return merge(states.pipe(tap(drawBar)), events.pipe(tap(tell))).pipe(ignoreElements(), finalize(clearBar));
}

/** Tells the user, on standard error, what is going on. The bar is for terminals, unless `hasBar` says otherwise. */
export function reporting<T extends Event>(
  globals: GlobalOptions,
  hasBar = process.stderr.isTTY && !globals.verbose,
): MonoTypeOperatorFunction<T> {
  return globals.quiet ? identity : connect((events) => merge(report(events, globals, hasBar), events));
}

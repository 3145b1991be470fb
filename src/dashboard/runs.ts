import { asyncScheduler, map, shareReplay, throttleTime, type Observable } from 'rxjs';
import { viewState, type ViewState } from '../index.js';
import { deviceNameOf, entryFor, type Entry } from './entries.js';
import type { Source } from './sources.js';

/** A source that has been started. */
export interface Run extends Omit<Source, 'events'> {
  /** Tells it from the others in a menu. */
  label: string;
  states: Observable<ViewState<Entry>>;
}

/** In milliseconds. Events can come far faster than anyone reads. */
const REDRAW_TIME = 100;

/** The first subscriber starts it, and later ones join in. */
export function runOf({ events, ...source }: Source, index: number): Run {
  const origin = source.kind === 'emulator' ? `Emulated ${source.title}` : source.title;
  const states = events.pipe(
    map((event) =>
      event.type === 'dive' ? entryFor(event, source.kind === 'logbook' ? deviceNameOf(event.record) : origin) : event,
    ),
    viewState<Entry>({ scheduler: source.scheduler }),
    throttleTime(REDRAW_TIME, asyncScheduler, { leading: true, trailing: true }),
    shareReplay(1),
  );
  return { ...source, label: `${index + 1}. ${origin}`, states };
}

export const isOver = ({ phase }: ViewState<unknown>): boolean => ['done', 'cancelled', 'failed'].includes(phase);

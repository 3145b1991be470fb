import {
  combineLatest, distinctUntilChanged, filter, fromEvent, map, merge, mergeAll, of, scan, shareReplay, startWith,
  switchMap, tap, withLatestFrom, type Observable
} from 'rxjs';
import type { UnitSystem } from '../index.js';
import { cardFor } from './card.js';
import { diveList } from './dive-list.js';
import { byId, choicesOf } from './dom.js';
import { inOrder, type Entry } from './entries.js';
import { exported } from './exporting.js';
import { servedSources } from './feeds.js';
import { profileOf } from './profile.js';
import { runOf, type Run } from './runs.js';
import { startedSources } from './start.js';
import { remembering } from './storage.js';
import { wireView } from './wire-view.js';

const menu = (id: string): HTMLSelectElement => byId<HTMLSelectElement>(id);

const divesOf = (runs: Run[]): Observable<Entry[]> =>
  combineLatest([
    of([]),
    ...runs.map(({ states }) =>
      states.pipe(
        map(({ dives }) => dives),
        distinctUntilChanged(),
      ),
    ),
  ]).pipe(map((lists) => lists.flat()));

const units = choicesOf<UnitSystem>(remembering(menu('units')));
const themes = combineLatest([
  choicesOf(remembering(menu('theme'))).pipe(tap((theme) => (document.documentElement.dataset.theme = theme))),
  fromEvent(matchMedia('(prefers-color-scheme: dark)'), 'change').pipe(startWith(undefined)),
]);

const started = merge(servedSources(), startedSources()).pipe(map(runOf), shareReplay());
const runs = started.pipe(
  scan((all: Run[], run) => [...all, run], []),
  startWith([]),
);
const everyDive = runs.pipe(switchMap(divesOf), shareReplay(1));
const listed = combineLatest([runs, choicesOf(menu('dive-source'))]).pipe(
  switchMap(([all, label]) => divesOf(all.filter((run) => label === '' || run.label === label))),
  map(inOrder),
  shareReplay(1),
);

started.subscribe((run) => {
  byId('cards').prepend(cardFor(run, everyDive));
  menu('dive-source').append(new Option(run.label));
  if (!run.traffic) return;
  menu('wire-source').append(new Option(run.label, run.label, false, true));
  menu('wire-source').dispatchEvent(new Event('change'));
});
everyDive.subscribe(({ length }) => {
  byId('logbook').hidden = length === 0;
  byId('no-dives').hidden = length > 0;
});
listed.subscribe(({ length }) => (byId<HTMLButtonElement>('export').disabled = length === 0));

combineLatest([diveList(listed, units), units, themes])
  .pipe(switchMap(([entry, system]) => profileOf(entry, system)))
  .subscribe();

wireView(
  combineLatest([runs, choicesOf(menu('wire-source'))]).pipe(
    map(([all, label]) => all.find((run) => run.label === label)),
    filter((run) => run !== undefined),
  ),
);

// Dives from a real device exist only in this page until they are exported.
const saved = exported(listed, units).pipe(
  mergeAll(),
  scan((keys, { record }) => keys.add(record.key), new Set<string>()),
  startWith(new Set<string>()),
);
const fromDevices = runs.pipe(switchMap((all) => divesOf(all.filter(({ kind }) => kind === 'device'))));
fromEvent(window, 'beforeunload')
  .pipe(
    withLatestFrom(fromDevices, saved),
    filter(([, entries, keys]) => entries.some(({ record }) => !keys.has(record.key))),
  )
  .subscribe(([event]) => event.preventDefault());

import {
  combineLatest, distinctUntilChanged, filter, fromEvent, map, merge, shareReplay, startWith, tap, withLatestFrom,
  type Observable
} from 'rxjs';
import type { UnitSystem } from '../index.js';
import { byId, element } from './dom.js';
import type { Entry } from './entries.js';
import { counted, dateText, measure, timeSpan } from './format.js';
import { LongList } from './long-list.js';

const ROW_HEIGHT = 60;

function thumbnail(outline: number[]): HTMLElement {
  const shape = element('span', { className: 'outline' });
  const points = outline.map((depth, index) => `${((index + 1) * 100) / (outline.length + 1)}% ${depth * 100}%`);
  shape.style.clipPath = `polygon(${['0 0', ...points, '100% 0'].join()})`;
  return shape;
}

function cellsOf({ summary, origin }: Entry, units: UnitSystem): HTMLElement[] {
  const twoLines = (first: string, second: string): HTMLElement =>
    element('span', {}, element('b', {}, first), element('small', {}, second));
  if (!summary) return [thumbnail([]), twoLines('Cannot be parsed', origin)];
  const { outline, wallTime, gases, maxDepth, duration } = summary;
  return [
    thumbnail(outline),
    twoLines(dateText(wallTime), [gases, origin].filter(Boolean).join(' · ')),
    twoLines(measure(units, 'depth', maxDepth) ?? '', duration === undefined ? '' : timeSpan(duration)),
  ];
}

/** Lists the dives, and gives the one that is open: the user's choice, and until there is one, the newest. */
export function diveList(entries: Observable<Entry[]>, units: Observable<UnitSystem>): Observable<Entry | undefined> {
  const viewport = byId('dives');
  const list = new LongList(viewport, ROW_HEIGHT);

  const steps = (): Record<string, number> => ({
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -list.rowsInSight,
    PageDown: list.rowsInSight,
    Home: -Infinity,
    End: Infinity,
  });
  const keyed = fromEvent<KeyboardEvent>(viewport, 'keydown').pipe(
    filter(({ key }) => key in steps()),
    tap((event) => event.preventDefault()),
    map(({ key }) => Number(viewport.dataset.open) + steps()[key]!),
  );
  // A row may be drawn anew between the press and the release, so it is found by where the click is.
  const clicked = fromEvent<MouseEvent>(viewport, 'click').pipe(
    map(({ clientY }) =>
      Math.floor((clientY - viewport.getBoundingClientRect().top + viewport.scrollTop) / ROW_HEIGHT),
    ),
    tap(() => byId('profile-title').scrollIntoView({ block: 'nearest' })),
  );
  const chosen = merge(keyed, clicked).pipe(
    withLatestFrom(entries),
    map(([wanted, all]) => {
      const index = Math.max(0, Math.min(all.length - 1, wanted));
      list.reveal(index);
      return all[index];
    }),
    startWith(undefined),
  );
  const open = combineLatest([entries, chosen]).pipe(
    map(([all, choice]) => (choice && all.includes(choice) ? choice : all[0])),
    distinctUntilChanged(),
    shareReplay(1),
  );

  combineLatest([entries, open, units]).subscribe(([all, opened, system]) => {
    byId('dive-count').textContent = counted(all.length, 'dive');
    viewport.dataset.open = String(all.indexOf(opened!));
    viewport.setAttribute('aria-activedescendant', `dive-${viewport.dataset.open}`);
    list.show(all.length, (index) =>
      element(
        'div',
        {
          id: `dive-${index}`,
          role: 'option',
          ariaSelected: String(all[index] === opened),
          ariaPosInSet: String(index + 1),
          ariaSetSize: String(all.length),
        },
        ...cellsOf(all[index]!, system),
      ),
    );
  });
  return open;
}

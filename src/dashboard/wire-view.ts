import {
  combineLatest, fromEvent, interval, map, of, startWith, switchMap, withLatestFrom, type Observable
} from 'rxjs';
import { byId, clicksOn, element, saveFile } from './dom.js';
import { byteSize, counted } from './format.js';
import { LongList } from './long-list.js';
import { isOver, type Run } from './runs.js';
import { readLine, type LineKind } from './traffic.js';

const ROW_HEIGHT = 22;

/** More than fit on a wide screen. The saved trace has them all. */
const BYTES_SHOWN = 64;

/** In milliseconds. Traffic also grows while there is no event. */
const REFRESH_TIME = 250;

const LABELS: Record<LineKind, string> = {
  write: '→ sent',
  read: '← got',
  'time-out': 'time-out',
  retry: 'retry',
  warning: 'warning',
  error: 'error',
  note: '',
};

function rowFor(line: string): HTMLElement {
  const { time, kind, text } = readLine(line);
  const isBytes = kind === 'read' || kind === 'write';
  const rest = text.length > 2 * BYTES_SHOWN ? '…' : '';
  const shown = isBytes ? text.slice(0, 2 * BYTES_SHOWN).replace(/../g, '$& ') + rest : text;
  return element(
    'div',
    { className: kind, title: isBytes ? '' : text },
    element('span', {}, time.toFixed(3)),
    element('b', {}, LABELS[kind] + (isBytes ? ` ${text.length / 2}` : '')),
    element('span', {}, kind === 'time-out' ? 'The device stayed silent.' : shown),
  );
}

/** Shows the traffic of a run, and follows it unless the user has scrolled back. */
export function wireView(runs: Observable<Run>): void {
  const list = new LongList(byId('wire'), ROW_HEIGHT);
  const filter = byId<HTMLInputElement>('only-trouble');
  const filtering = fromEvent(filter, 'change').pipe(
    startWith(undefined),
    map(() => filter.checked),
  );
  const growing = runs.pipe(
    switchMap(({ states, traffic }) =>
      states.pipe(
        switchMap((state) => (isOver(state) ? of(0) : interval(REFRESH_TIME).pipe(startWith(0)))),
        map(() => traffic!),
      ),
    ),
  );

  combineLatest([growing, filtering]).subscribe(([{ lines, troubles, bytes }, isFiltered]) => {
    byId('wire-panel').hidden = false;
    byId('wire-summary').textContent =
      `${counted(lines.length, 'line')}, ${byteSize(bytes)}, ${troubles.length} marked`;
    const [count, follows] = [(isFiltered ? troubles : lines).length, list.isAtEnd];
    list.show(count, (index) => rowFor(lines[isFiltered ? troubles[index]! : index]!));
    if (follows) list.reveal(count - 1);
  });
  clicksOn('save-trace')
    .pipe(withLatestFrom(runs))
    .subscribe(([, { traffic }]) => saveFile('trace.log', [traffic!.lines.join('\n'), '\n']));
}

import { distinctUntilChanged, map, withLatestFrom, type Observable } from 'rxjs';
import type { ClockPair, ViewPhase, ViewState } from '../index.js';
import { element, factsOf, setText, type Fact } from './dom.js';
import { driftText } from './drift.js';
import type { Entry } from './entries.js';
import { byteSize, counted, errorText, timeSpan } from './format.js';
import { isOver, type Run } from './runs.js';
import { recalled, remember } from './storage.js';

type State = ViewState<Entry>;

const PHASE_NAMES: Record<ViewPhase, string> = {
  connecting: 'Connecting',
  waiting: 'Start the transfer on the device',
  transferring: 'Reading',
  done: 'Done',
  cancelled: 'Cancelled',
  failed: 'Failed',
};

const WARNINGS_SHOWN = 100;

const clockName = ({ title }: Run, { device }: State): string => `clock.${title}.${device?.serial}`;

/** The readings of this device's clock that came with the dives on the page, and that of the last visit. */
function otherClocks(run: Run, state: State, entries: Entry[]): ClockPair[] {
  const family = state.dives[0]?.record.family;
  const [deviceTime, hostTime] = recalled(clockName(run, state))?.split(' ').map(Number) ?? [];
  return entries
    .filter(({ record }) => record.serial === state.device?.serial && record.family === (family ?? record.family))
    .flatMap(({ record }) => record.clock ?? [])
    .concat(deviceTime && hostTime ? { deviceTime, hostTime } : []);
}

function factsAbout(run: Run, state: State, entries: Entry[]): Fact[] {
  const { dives, device, clock, timeLeft, warnings } = state;
  const { traffic } = run;
  if (!traffic) return [];
  return [
    ['Dives', String(dives.length)],
    ['Rate', traffic.seconds > 0 ? `${byteSize(traffic.bytes / traffic.seconds)}/s` : '–'],
    isOver(state) ? ['Took', timeSpan(traffic.seconds)] : ['Time left', timeLeft ? timeSpan(timeLeft) : '–'],
    ['Retries', String(warnings.filter(({ code }) => code === 'retry').length)],
    ['Serial', device && String(device.serial)],
    ['Firmware', device && String(device.firmware)],
    ['Clock drift', clock ? driftText(clock, otherClocks(run, state, entries)) : device && 'no clock sent'],
  ];
}

function warningList({ states }: Run): HTMLElement {
  const [summary, list] = [element('summary'), element('ul')];
  const details = element('details', { className: 'warnings' }, summary, list);
  states
    .pipe(
      map(({ warnings }) => warnings),
      distinctUntilChanged(),
    )
    .subscribe((warnings) => {
      details.hidden = warnings.length === 0;
      summary.textContent =
        counted(warnings.length, 'warning') + (warnings.length > WARNINGS_SHOWN ? `; the last ${WARNINGS_SHOWN}` : '');
      list.replaceChildren(...warnings.slice(-WARNINGS_SHOWN).map(({ message }) => element('li', {}, message)));
    });
  return details;
}

/** Shows how a run is going. `entries` are all the dives on the page. */
export function cardFor(run: Run, entries: Observable<Entry[]>): HTMLElement {
  const phase = element('span', { className: 'phase', role: 'status' });
  const share = element('span', { className: 'share' });
  const bar = element('progress', { ariaLabel: `Progress of ${run.title}` });
  const cancel = element('button', { onclick: run.cancel ?? null }, 'Cancel');
  const facts = element('dl', { className: 'facts' });
  const problem = element('p', { className: 'problem', role: 'alert' });
  const card = element(
    'article',
    { className: 'card panel', ariaLabel: run.label, tabIndex: -1 },
    element('header', {}, element('h3', {}, run.title), phase),
    element('p', { className: 'quiet' }, run.subtitle),
    run.traffic && element('div', { className: 'meter' }, bar, share, run.cancel && cancel),
    facts,
    problem,
    warningList(run),
  );

  run.states.pipe(withLatestFrom(entries)).subscribe(([state, all]) => {
    card.dataset.phase = state.phase;
    setText(phase, PHASE_NAMES[state.phase]);
    setText(share, `${Math.floor(state.fraction * 100)}%`);
    setText(problem, state.phase === 'failed' ? errorText(state.error) : '');
    bar.value = state.fraction;
    facts.replaceChildren(...factsOf(factsAbout(run, state, all)));
    if (!isOver(state)) return;
    if (document.activeElement === cancel) card.focus();
    cancel.remove();
    if (state.clock && run.kind === 'device')
      remember(clockName(run, state), `${state.clock.deviceTime} ${state.clock.hostTime}`);
  });
  return card;
}

import { defer, distinctUntilChanged, EMPTY, ignoreElements, startWith, tap, type Observable } from 'rxjs';
import type { Deco, Dive, UnitSystem } from '../index.js';
import { charts } from './charts.js';
import { computedFor } from './computed.js';
import { byId, element, factsOf, type Fact } from './dom.js';
import { gasesOf, parsed, type Entry } from './entries.js';
import { dateText, errorText, measure, minutes, words } from './format.js';
import { hasValues, timelineOf, valueAt, type Timeline } from './timeline.js';
import { showTissues } from './tissues.js';

function overview(dive: Dive, units: UnitSystem): Fact[] {
  const { duration, mode, decoModel, location } = dive;
  const factors = decoModel?.gradientFactors;
  return [
    ['Max depth', measure(units, 'depth', dive.maxDepth)],
    ['Average', measure(units, 'depth', dive.averageDepth)],
    ['Duration', duration !== undefined && minutes(duration)],
    ['Coldest', measure(units, 'temperature', dive.minTemperature)],
    ['Gases', gasesOf(dive)],
    ['Mode', mode && words(mode)],
    ['Gradient factors', factors && `${factors.low}/${factors.high}`],
    ['Position', location && `${location.latitude.toFixed(4)}, ${location.longitude.toFixed(4)}`],
  ];
}

function decoText(deco: Deco, units: UnitSystem): string {
  const depth = deco.type === 'no-stop' ? undefined : measure(units, 'depth', deco.depth);
  const time = deco.time !== undefined && `${Math.round(deco.time / 60)} min`;
  return [words(deco.type), time, depth && `at ${depth}`].filter(Boolean).join(' ');
}

/** Each channel of the dive keeps its place, so that nothing jumps as the pointer moves. */
function readOut({ samples }: Dive, timeline: Timeline, units: UnitSystem): (index: number) => Fact[] {
  const { time, depth, temperature, tanks, markers } = timeline;
  const decos = samples.map(({ deco }) => deco);
  const [switches = [], events = []] = ['gas', 'event'].map((kind) => markers.filter((marker) => marker.kind === kind));
  // A pointer cannot hit one sample of thousands.
  const reach = Math.floor(time.length / 300);
  return (index) => {
    const deco = valueAt(decos, index);
    const near = new Set(events.filter((event) => Math.abs(event.index - index) <= reach).map(({ text }) => text));
    return [
      ['Time', minutes(time[index]!)],
      ['Depth', measure(units, 'depth', valueAt(depth, index)) ?? '–'],
      ['Water', hasValues(temperature) && (measure(units, 'temperature', valueAt(temperature, index)) ?? '–')],
      ...tanks.map(({ name, pressure }): Fact => [name, measure(units, 'pressure', valueAt(pressure, index)) ?? '–']),
      ['Gas', switches.length > 0 && (switches.findLast((marker) => marker.index <= index)?.text ?? '–')],
      ['Device says', decos.some(Boolean) && (deco ? decoText(deco, units) : '–')],
      ['Events', events.length > 0 && ([...near].join(', ') || '–')],
    ];
  };
}

function remarksOn(dive: Dive): string[] {
  return [...(dive.warnings ?? []), ...(dive.samples.length === 0 ? ['The device kept no profile of this dive.'] : [])];
}

/** Shows a dive for as long as this is subscribed. */
export const profileOf = (entry: Entry | undefined, units: UnitSystem): Observable<never> =>
  defer(() => {
    const { dive, error } = entry ? parsed(entry.record) : {};
    const remarks = error ? [`${errorText(error)} A JSON export keeps its bytes.`] : dive ? remarksOn(dive) : [];
    byId('profile-title').textContent = entry ? dateText(entry.summary?.wallTime) : 'No dive';
    byId('profile-origin').textContent = entry ? `${entry.origin}, serial ${entry.record.serial}` : '';
    byId('overview').replaceChildren(...factsOf(dive ? overview(dive, units) : []));
    byId('remarks').replaceChildren(...remarks.map((text) => element('li', {}, text)));
    byId('plots').hidden = !dive?.samples.length;
    if (!dive?.samples.length) return EMPTY;

    const timeline = timelineOf(dive);
    const factsAt = readOut(dive, timeline, units);
    const deepest = timeline.depth.reduce<number>(
      (best, depth = 0, at, all) => (depth > (all[best] ?? 0) ? at : best),
      0,
    );
    const { states, ceiling, note } = computedFor(dive);
    byId('computed-note').textContent = note;
    return charts(byId('charts'), timeline, ceiling, units).pipe(
      startWith(deepest),
      distinctUntilChanged(),
      tap((index) => byId('read-out').replaceChildren(...factsOf(factsAt(index)))),
      tap((index) => showTissues(valueAt(states, index), units)),
      ignoreElements(),
    );
  });

import { catchError, defer, EMPTY, filter, fromEvent, map, merge, mergeMap, tap, type Observable } from 'rxjs';
import { DiveStreamError, models, type Model, type TransportKind } from '../index.js';
import { availableKinds } from '../web.js';
import { byId, choicesOf, clicksOn, element } from './dom.js';
import { errorText } from './format.js';
import { deviceSource, emulatorSource, KIND_NAMES, logSource, type Source } from './sources.js';
import { remembering } from './storage.js';

const modelNames = [...new Set(models.map(({ name }) => name))].sort((a, b) => a.localeCompare(b));

function modelMenu(id: string): HTMLSelectElement {
  const menu = byId<HTMLSelectElement>(id);
  menu.append(...modelNames.map((name) => new Option(name)));
  return menu;
}

/** Revisions of a product share its name, and may differ in their links. */
const modelsNamed = (name: string): Model[] => models.filter((model) => model.name === name);

function notify(text: string): void {
  const dismiss = element('button', { onclick: () => notice.remove() }, 'Dismiss');
  const notice = element('div', { className: 'notice' }, element('p', {}, text), dismiss);
  byId('notices').append(notice);
  notice.scrollIntoView({ block: 'nearest' });
}

/** A source that cannot be opened gets a message, and the page goes on. */
const attempt = (name: string, open: () => Promise<Source>): Observable<Source> =>
  defer(open).pipe(
    catchError((error: unknown) => {
      const isChooserClosed = error instanceof DiveStreamError && error.code === 'cancelled';
      if (!isChooserClosed) notify(`${name}: ${errorText(error)}`);
      return EMPTY;
    }),
  );

function obstacleTo(name: string, kinds: TransportKind[]): string {
  if (!isSecureContext) return 'A browser reaches devices only from a page on HTTPS or on localhost.';
  if (availableKinds().length === 0)
    return 'This browser has no Web Serial, WebHID, WebUSB or Web Bluetooth. Use Chrome or Edge, or run “divestream download --dashboard”.';
  if (!name || kinds.some((kind) => availableKinds().includes(kind))) return '';
  const needed = kinds.map((kind) => KIND_NAMES[kind]).join(' or ');
  return `The ${name} needs ${needed}, which this browser lacks. Run “divestream download --dashboard” instead.`;
}

function devices(): Observable<Source> {
  const [modelChoice, kindChoice] = [remembering(modelMenu('model')), byId<HTMLSelectElement>('kind')];
  choicesOf(modelChoice).subscribe((name) => {
    const kinds = [...new Set(modelsNamed(name).flatMap(({ transports }) => transports))];
    const usable = kinds.filter((kind) => availableKinds().includes(kind));
    kindChoice.replaceChildren(...usable.map((kind) => new Option(KIND_NAMES[kind], kind)));
    kindChoice.hidden = byId<HTMLButtonElement>('connect').disabled = usable.length === 0;
    byId('obstacle').textContent = obstacleTo(name, kinds);
  });
  return clicksOn('connect').pipe(
    mergeMap(() => {
      const kind = kindChoice.value as TransportKind;
      const model = modelsNamed(modelChoice.value).find(({ transports }) => transports.includes(kind))!;
      return attempt(model.name, () => deviceSource(model, kind));
    }),
  );
}

const emulators = (): Observable<Source> =>
  clicksOn('emulate').pipe(map(() => emulatorSource(() => byId<HTMLInputElement>('faults').checked)));

function droppedFiles(): Observable<File> {
  const drags = (type: string): Observable<DragEvent> =>
    fromEvent<DragEvent>(document, type).pipe(
      filter(({ dataTransfer }) => dataTransfer?.types.includes('Files') === true),
      // Otherwise the browser leaves the page, and its dives, to show the file.
      tap((event) => event.preventDefault()),
    );
  merge(drags('dragover'), drags('dragleave'), drags('drop')).subscribe(({ type }) =>
    document.body.classList.toggle('dropping', type === 'dragover'),
  );
  return drags('drop').pipe(mergeMap(({ dataTransfer }) => [...dataTransfer!.files]));
}

function chosenFiles(): Observable<File> {
  const input = byId<HTMLInputElement>('file');
  clicksOn('choose').subscribe(() => input.click());
  return fromEvent(input, 'change').pipe(
    mergeMap(() => {
      const files = [...input.files!];
      // So that the same file can be chosen again.
      input.value = '';
      return files;
    }),
  );
}

function logs(): Observable<Source> {
  const [speed, fallback] = [byId<HTMLSelectElement>('speed'), modelMenu('log-model')];
  const open = (file: File): Promise<Source> =>
    logSource(file, Number(speed.value), modelsNamed(fallback.value)[0]).catch((error: unknown) => {
      // The library's hint names a flag of the command.
      const lacksModel = error instanceof DiveStreamError && error.code === 'invalid-argument';
      throw lacksModel ? error.reworded(error.message, 'Choose its device under “A log”, and open it again.') : error;
    });
  return merge(droppedFiles(), chosenFiles()).pipe(mergeMap((file) => attempt(file.name, () => open(file))));
}

/** The sources that the user starts. */
export const startedSources = (): Observable<Source> => merge(devices(), emulators(), logs());

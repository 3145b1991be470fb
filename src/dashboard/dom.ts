import { fromEvent, map, startWith, type Observable } from 'rxjs';

type Child = Node | string | false | undefined;

/** Makes an element. Strings become text and never markup, so what a device or a file says is safe here. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

export const clicksOn = (id: string): Observable<Event> => fromEvent(byId(id), 'click');

/** What is chosen in a `<select>`, now and after each change. */
export const choicesOf = <T extends string>(select: HTMLSelectElement): Observable<T> =>
  fromEvent(select, 'change').pipe(
    startWith(undefined),
    map(() => select.value as T),
  );

/** A label with its value, or none if that is absent. */
export type Fact = [label: string, value: string | false | undefined];

export const factsOf = (facts: Fact[]): HTMLElement[] =>
  facts.flatMap(([label, value]) =>
    value ? [element('div', {}, element('dt', {}, label), element('dd', {}, value))] : [],
  );

/** Leaves the same text alone, which a screen reader would otherwise say again. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** In milliseconds. The browser may ask where to save before it reads the file. */
const SAVING_TIME = 600_000;

export function saveFile(name: string, pieces: string[]): void {
  const href = URL.createObjectURL(new Blob(pieces));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_TIME);
}

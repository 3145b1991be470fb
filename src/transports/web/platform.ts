// What the browser's device APIs share, declared here so that neither this package nor its users need the DOM's typings.
import type { Lifeline } from '../common/lifeline.js';

export interface WebEventTarget {
  addEventListener(type: string, listener: (event: unknown) => void): void;
  removeEventListener(type: string, listener: (event: unknown) => void): void;
}

/** A member of `navigator`. Browsers hide the device APIs from a page that is not secure. */
export const browserApi = <Api>(name: string): Api | undefined =>
  (globalThis as object as { navigator?: Record<string, Api | undefined> }).navigator?.[name];

export function listenUntilClosed<Event>(
  line: Lifeline,
  source: WebEventTarget,
  type: string,
  listener: (event: Event) => unknown,
): void {
  const pass = (event: unknown): void => void listener(event as Event);
  source.addEventListener(type, pass);
  line.onClose(() => source.removeEventListener(type, pass));
}

export const bytesIn = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** A `DOMException` tells its kind by its name. */
export const isNamed = (error: unknown, ...names: string[]): boolean =>
  error instanceof Error && names.includes(error.name);

import { DiveStreamError, messageOf } from '../../streams/errors.js';

export const notInstalled = (name: string, purpose: string, cause: unknown, needs = ''): DiveStreamError =>
  new DiveStreamError(
    'unsupported',
    `${purpose} needs the package ${name}, which did not load (${messageOf(cause).split('\n')[0]})`,
    { hint: `Install it with "npm install ${name}". ${needs}`.trim(), cause },
  );

/** Loads an optional dependency. Its name is a variable, so that the package builds where it did not install. */
export async function loadOptional<T>(name: string, purpose: string, needs?: string): Promise<T> {
  try {
    return (await import(name)) as T;
  } catch (cause) {
    throw notInstalled(name, purpose, cause, needs);
  }
}

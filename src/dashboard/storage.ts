// A browser may forbid storage. The page then works the same, and remembers nothing.

export function recalled(name: string): string | undefined {
  try {
    return localStorage.getItem(`divestream.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: string, value: string): void {
  try {
    localStorage.setItem(`divestream.${name}`, value);
  } catch {}
}

/** Gives a `<select>` the choice of the last visit. */
export function remembering(select: HTMLSelectElement): HTMLSelectElement {
  const last = recalled(select.id);
  if ([...select.options].some(({ value }) => value === last)) select.value = last!;
  select.addEventListener('change', () => remember(select.id, select.value));
  return select;
}

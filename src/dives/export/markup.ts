type Value = string | number | undefined;
export type Attributes = Record<string, Value>;

const NEEDS_CARE = /[^ -~]|[<>&"]/;

/** Characters that XML cannot hold become spaces. */
export function escaped(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  return text
    .replace(/[<>&"]/g, (special) => `&#${special.charCodeAt(0)};`)
    .replace(/[^ -~\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ' ');
}

const text = (value: string | number): string => (typeof value === 'string' ? escaped(value) : String(value));

function opening(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const key in attributes) if (attributes[key] !== undefined) tag += ` ${key}="${text(attributes[key])}"`;
  return tag;
}

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** An element of attributes alone, or nothing if none of them has a value. */
export const empty = (name: string, attributes: Attributes): string =>
  Object.values(attributes).some((value) => value !== undefined) ? `${opening(name, attributes)}/>` : '';

/** An element of text, or nothing if there is no value. */
export const leaf = (name: string, value: Value, attributes: Attributes = {}): string =>
  value === undefined ? '' : `${opening(name, attributes)}>${text(value)}</${name}>`;

/** An element on one line with its children. */
export const inline = (name: string, children: string[], attributes: Attributes = {}): string =>
  `${opening(name, attributes)}>${children.join('')}</${name}>`;

/** An element with a line for each child, or nothing if it has none. */
export function block(name: string, children: string[], attributes: Attributes = {}): string {
  const lines = children.filter(Boolean);
  return lines.length === 0 ? '' : `${opening(name, attributes)}>\n${lines.join('\n')}\n</${name}>`;
}

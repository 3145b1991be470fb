// The layout of dctool's XML. Values are not escaped here.

/** An element on a line of its own, or nothing if there is no value. */
export const element = (name: string, value: string | number | undefined, attributes = ''): string =>
  value === undefined ? '' : `<${name}${attributes}>${value}</${name}>\n`;

export const child = (name: string, value: string | number | undefined, attributes = ''): string =>
  value === undefined ? '' : `   <${name}${attributes}>${value}</${name}>\n`;

export const parent = (name: string, ...children: string[]): string => `<${name}>\n${children.join('')}</${name}>\n`;

export const decimal = (
  value: number | undefined,
  digits: number,
  convert: (value: number) => number,
): string | undefined => (value === undefined ? undefined : convert(value).toFixed(digits));

export const percent = (fraction: number): string =>
  Math.abs(fraction * 100) < 0.05 ? '0.0' : (fraction * 100).toFixed(1);

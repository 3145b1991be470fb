import { InvalidArgumentError, Option } from 'commander';

/** As dctool reads numbers: decimal, hexadecimal after `0x`, octal after `0`. */
export function wholeNumber(text: string): number {
  if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
  if (/^(0x[0-9a-f]{1,12}|\d{1,15})$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

export function hexadecimal(text: string): string {
  if (/^([0-9a-f]{2})*$/i.test(text)) return text;
  throw new InvalidArgumentError('It must be an even number of hexadecimal digits.');
}

/** An option with one of a few values, in any letter case. */
export function choice(flags: string, description: string, values: readonly string[]): Option {
  return new Option(flags, description).choices(values).argParser((text) => {
    if (values.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`It must be one of ${values.join(', ')}.`);
  });
}

import { InvalidArgumentError, Option, type Command } from 'commander';
import { DiveStreamError, findFamily, findModel, type Model } from '../index.js';
import { warn } from './terminal.js';

export interface GlobalOptions {
  device?: string;
  family?: string;
  model?: number;
  logfile?: string;
  quiet?: boolean;
  verbose?: boolean;
}

export const globalsOf = (command: Command): GlobalOptions => command.parent!.opts();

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

export function modelIfGiven({ device, family: familyName, model: number, quiet }: GlobalOptions): Model | undefined {
  if (device !== undefined) return findModel(device);
  if (familyName === undefined) return undefined;
  const { name, models, defaultModel } = findFamily(familyName);
  const model = number === undefined ? defaultModel : models.find((candidate) => candidate.number === number);
  if (!model && !quiet) warn(`The family ${name} has no model ${number}; going on as for the ${defaultModel.name}`);
  return model ?? defaultModel;
}

/** `recorded` is the name that a file gives, which counts only if the flags name no device. */
export function modelOf(globals: GlobalOptions, recorded?: string): Model {
  const model = modelIfGiven(globals) ?? modelIfGiven({ device: recorded });
  if (model) return model;
  throw new DiveStreamError('invalid-argument', 'No device is named', {
    hint: 'Name it before the command, as in: divestream -d "Mares Puck Pro" download /dev/ttyUSB0',
  });
}

import type { Command } from 'commander';
import { DiveStreamError, findFamily, findModel, type Model } from '../index.js';
import type { RadioName } from '../node.js';
import { warn } from './terminal.js';

export interface GlobalOptions {
  device?: string;
  family?: string;
  model?: number;
  logfile?: string;
  quiet?: boolean;
  verbose?: boolean;
  radio?: RadioName;
  /** Not a flag: the model that the command has settled on, in whose family a device's model number has its name. */
  expected?: Model;
}

export const globalsOf = (command: Command): GlobalOptions => command.parent!.opts();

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

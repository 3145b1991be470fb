import { models, type Model, type RawDive } from '../index.js';
import type { GlobalOptions } from './globals.js';
import { warn } from './terminal.js';

/** Products that share a model number cannot be told apart by their records. */
const namesOf = (record: RawDive): string[] => [
  ...new Set(
    models.filter(({ family, number }) => family === record.family && number === record.model).map(({ name }) => name),
  ),
];

/** As in Subsurface's download: the model that the user named, unless the record has another's number. Then the first with that. */
function deviceName(record: RawDive, named?: Model): string | undefined {
  const names = namesOf(record);
  return named?.family === record.family && (names.length === 0 || names.includes(named.name)) ? named.name : names[0];
}

/** Gives `deviceName`, and says once where that is a guess. */
export function deviceNamer({ quiet }: GlobalOptions, named?: Model): (record: RawDive) => string | undefined {
  const guesses = new Set<string | undefined>();
  return (record) => {
    const name = deviceName(record, named);
    const others = namesOf(record).filter((other) => other !== name);
    if (name !== named?.name && others.length > 0 && !guesses.has(name) && !quiet)
      warn(
        `The device is written as "${name}". If it is "${others.join('" or "')}", name it with -d before the command.`,
      );
    guesses.add(name);
    return name;
  };
}

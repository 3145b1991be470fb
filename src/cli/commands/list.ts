import type { Command } from 'commander';
import { DiveStreamError, models, type Model } from '../../index.js';
import { table } from '../table.js';
import { writeOut } from '../writing.js';

const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d+]/gu, '');

function modelsMatching(words: string[]): readonly Model[] {
  const wanted = words.flatMap((word) => word.split(/\s+/)).map(plain);
  const having = (textOf: (model: Model) => string): Model[] =>
    models.filter((model) => wanted.every((word) => plain(textOf(model)).includes(word)));
  const found = [having(({ name }) => name), having(({ family }) => family)].find(({ length }) => length > 0);
  if (found) return found;
  throw new DiveStreamError('invalid-argument', `No supported device matches "${words.join(' ')}"`, {
    hint: '"divestream list" alone names them all.',
  });
}

function list(words: string[]): void {
  const found = modelsMatching(words);
  if (!process.stdout.isTTY) return writeOut(found.map(({ name }) => `${name}\n`).join(''));
  const rows = found.map(({ name, family, number, transports }) => [
    name,
    family,
    `0x${number.toString(16)}`,
    transports.join(', '),
  ]);
  writeOut(table([['Device', 'Family', 'Model', 'Transports'], ...rows.sort(([a], [b]) => a!.localeCompare(b!))]));
}

export const addTo = (program: Command): Command =>
  program
    .command('list')
    .description('list the supported devices')
    .argument('[words...]', 'only those with these words in their name, or else in their family')
    .action(list);

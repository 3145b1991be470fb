import type { Command } from 'commander';
import { models } from '../../index.js';
import { table } from '../table.js';
import { writeOut } from '../writing.js';

function list(): void {
  if (!process.stdout.isTTY) return writeOut(models.map(({ name }) => `${name}\n`).join(''));
  const rows = models.map(({ name, family, number, transports }) => [
    name,
    family,
    `0x${number.toString(16)}`,
    transports.join(', '),
  ]);
  writeOut(table([['Device', 'Family', 'Model', 'Transports'], ...rows.sort(([a], [b]) => a!.localeCompare(b!))]));
}

export const addTo = (program: Command): Command =>
  program.command('list').description('list the supported devices').action(list);

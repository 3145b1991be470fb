import type { Command } from 'commander';
import { models } from '../../index.js';
import { table, writeOut } from '../terminal.js';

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

export const addList = (program: Command): Command =>
  program.command('list').description('list the supported devices').action(list);

import type { Command } from 'commander';
import { VERSION } from '../../version.js';
import { writeOut } from '../writing.js';

export const addTo = (program: Command): Command =>
  program
    .command('version')
    .description('show the version')
    .action(() => writeOut(`divestream ${VERSION}\n`));

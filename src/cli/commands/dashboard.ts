import { InvalidArgumentError, type Command } from 'commander';
import { Logbook } from '../../node.js';
import { keepServing, logbookFeed } from '../dashboard-feeds.js';
import { serveDashboard } from '../dashboard-server.js';
import { globalsOf } from '../globals.js';
import { say } from '../terminal.js';
import { writeOut } from '../writing.js';

function portNumber(text: string): number {
  if (/^\d+$/.test(text.trim()) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0 to 65535.');
}

async function run(folder: string | undefined, { port }: { port?: number }, command: Command): Promise<void> {
  // A folder that cannot be read is an error now, not later in the page.
  if (folder !== undefined) new Logbook(folder).entries().next();
  const dashboard = await serveDashboard(folder === undefined ? {} : { logbook: logbookFeed(folder) }, port);
  keepServing(dashboard);
  writeOut(`${dashboard.url}\n`);
  if (!globalsOf(command).quiet) say('Open that address in a browser. Ctrl-C ends the dashboard.');
}

export const addTo = (program: Command): Command =>
  program
    .command('dashboard')
    .description('serve the dashboard to a browser on this computer')
    .argument('[logbook]', 'a folder given to "download --logbook", whose dives it shows')
    .option('--port <number>', 'the port; 0 takes any that is free', portNumber)
    .action(run);

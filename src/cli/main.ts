#!/usr/bin/env node
import { Command } from 'commander';
import { VERSION } from '../version.js';
import { arranged } from './arguments.js';
import { choice, wholeNumber } from './flags.js';

type Loader = () => Promise<{ addTo: (program: Command) => unknown }>;

/** Each module with the commands that it adds. */
const MODULES: [commands: string[], load: Loader][] = [
  [['list'], () => import('./commands/list.js')],
  [['scan'], () => import('./commands/scan.js')],
  [['doctor'], () => import('./commands/doctor.js')],
  [['download'], () => import('./commands/download.js')],
  [['parse'], () => import('./commands/parse.js')],
  [['dump', 'read', 'write'], () => import('./commands/memory.js')],
  [['extract'], () => import('./commands/extract.js')],
  [['timesync'], () => import('./commands/timesync.js')],
  [['fwupdate'], () => import('./commands/fwupdate.js')],
  [['replay'], () => import('./commands/replay.js')],
  [['export'], () => import('./commands/export.js')],
  [['analyze'], () => import('./commands/analyze.js')],
  [['plan'], () => import('./commands/plan.js')],
  [['dashboard'], () => import('./commands/dashboard.js')],
  [['emulate'], () => import('./commands/emulate.js')],
  [['demo'], () => import('./commands/demo.js')],
  [['version'], () => import('./commands/version.js')],
];

/** Loading takes longer than most commands do, so only what the arguments name is loaded. Help needs all. */
function modulesFor(args: string[]): typeof MODULES {
  const named = MODULES.filter(([commands]) => commands.some((name) => args.includes(name)));
  return named.length === 0 || args.some((arg) => /^(help|-[qv]*h|--h(e|el|elp)?)$/.test(arg)) ? MODULES : named;
}

async function main(args: string[]): Promise<void> {
  const program = new Command('divestream')
    .description('Download and decode the logs of scuba dive computers.')
    .enablePositionalOptions()
    .option('-d, --device <name>', 'the device, as "Vendor Product"')
    .option('-f, --family <family>', 'the device family, in place of a name')
    .option('-m, --model <number>', 'the model number within the family', wholeNumber)
    .option('-l, --logfile <file>', 'record the traffic, for "replay"')
    .option('-q, --quiet', 'show nothing but results and errors')
    .option('-v, --verbose', 'show the traffic')
    .addOption(choice('--radio <package>', 'the noble to use for Bluetooth LE', ['stoprocent', 'abandonware']))
    .option('--driver <module>', 'load the families in this file or package', (name, names: string[] | undefined) => [
      ...(names ?? []),
      name,
    ])
    .hook('preAction', async () => {
      const { driver } = program.opts<{ driver?: string[] }>();
      if (driver) await (await import('./drivers.js')).loadDrivers(driver);
    })
    .version(`divestream ${VERSION}`, '--version', 'show the version');
  for (const [, load] of modulesFor(args)) (await load()).addTo(program);
  if (args.length === 0) program.outputHelp();
  else await program.parseAsync(arranged(args, program), { from: 'user' });
}

const fail = async (error: unknown): Promise<void> => (await import('./terminal.js')).fail(error);

// Node would end with success if a command waited for something that can no longer happen.
const failUnfinished = (): void => void fail(new Error('The command stopped before it was done'));

process.once('beforeExit', failUnfinished);
void main(process.argv.slice(2))
  .catch(fail)
  .finally(() => process.off('beforeExit', failUnfinished));

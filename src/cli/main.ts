import { Command } from 'commander';
import { VERSION } from '../index.js';
import { addAnalyze } from './commands/analyze.js';
import { addDashboard } from './commands/dashboard.js';
import { addDemo } from './commands/demo.js';
import { addDownload } from './commands/download.js';
import { addEmulate } from './commands/emulate.js';
import { addExport } from './commands/export.js';
import { addExtract } from './commands/extract.js';
import { addFwupdate } from './commands/fwupdate.js';
import { addList } from './commands/list.js';
import { addMemoryCommands } from './commands/memory.js';
import { addParse } from './commands/parse.js';
import { addPlan } from './commands/plan.js';
import { addReplay } from './commands/replay.js';
import { addScan } from './commands/scan.js';
import { addTimesync } from './commands/timesync.js';
import { wholeNumber } from './options.js';
import { fail, writeOut } from './terminal.js';

const program = new Command('divestream')
  .description('Download and decode the logs of scuba dive computers.')
  .enablePositionalOptions()
  .option('-d, --device <name>', 'the device, as "Vendor Product"')
  .option('-f, --family <family>', 'the device family, in place of a name')
  .option('-m, --model <number>', 'the model number within the family', wholeNumber)
  .option('-l, --logfile <file>', 'record the traffic, for "replay"')
  .option('-q, --quiet', 'show nothing but results and errors')
  .option('-v, --verbose', 'show the traffic');

for (const add of [
  addList,
  addScan,
  addDownload,
  addParse,
  addMemoryCommands,
  addExtract,
  addTimesync,
  addFwupdate,
  addReplay,
  addExport,
  addAnalyze,
  addPlan,
  addDashboard,
  addEmulate,
  addDemo,
])
  add(program);
program
  .command('version')
  .description('show the version')
  .action(() => writeOut(`divestream ${VERSION}\n`));

if (process.argv.length <= 2) program.outputHelp();
else await program.parseAsync().catch(fail);

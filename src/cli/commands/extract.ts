import type { Command } from 'commander';
import { divesInDump } from '../../index.js';
import { deviceNamer } from '../device-name.js';
import { contextFileOf, loadDump } from '../dump-file.js';
import { secondsSince1970, wholeNumber } from '../flags.js';
import { globalsOf, modelOf } from '../globals.js';
import { withOutput, writeDives, type OutputOptions } from '../output.js';
import { reporting } from '../reporting.js';
import { refuseToOverwrite } from '../sink.js';
import { warn } from '../terminal.js';

interface Options extends OutputOptions {
  devtime?: number;
  systime?: number;
}

async function run(file: string, options: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const { devtime, systime, output } = options;
  refuseToOverwrite(output, [file, contextFileOf(file)]);
  const { memory, context, name } = loadDump(file);
  const model = modelOf(globals, name);
  if (devtime !== undefined) context.clock = { deviceTime: devtime, hostTime: systime ?? 0 };
  if (systime !== undefined) context.dumpedAt = new Date(systime * 1000).toISOString();
  if (name === undefined && !globals.quiet)
    warn(`There is no ${contextFileOf(file)}, so the serial number may be made up, and dates may be wrong`);
  await writeDives(
    divesInDump(model, memory, context).pipe(reporting({ ...globals, expected: model }, false)),
    options,
    deviceNamer(globals, model),
  );
}

export const addTo = (program: Command): Command =>
  withOutput(program.command('extract').description('take the dives out of a memory dump'))
    .argument('<dump>', 'a file that "dump" wrote')
    .option('-d, --devtime <ticks>', "the device's clock at the dump", wholeNumber)
    .option('-s, --systime <seconds>', 'the time of the dump, since 1970', secondsSince1970)
    .action(run);

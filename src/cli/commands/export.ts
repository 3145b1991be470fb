import type { Command } from 'commander';
import { filter } from 'rxjs';
import { DiveStreamError, type DiveEvent, type WarningEvent } from '../../index.js';
import { divesIn } from '../../node.js';
import { deviceNamer } from '../device-name.js';
import { globalsOf, modelIfGiven } from '../globals.js';
import { logbookWithRecords, refuseToOverwriteRecord } from '../logbook-folder.js';
import { withOutput, writeDives, type OutputOptions } from '../output.js';
import { fail, warn } from '../terminal.js';

async function run(folder: string, options: OutputOptions, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const isDive = (event: DiveEvent | WarningEvent): boolean => {
    // The export lacks that dive, so this is a failure even though the rest are written.
    if (event.type === 'warning') fail(new DiveStreamError('data-format', event.message));
    else if (event.error && !globals.quiet) warn(`Dive ${event.record.key} cannot be parsed: ${event.error.message}`);
    return event.type === 'dive';
  };
  refuseToOverwriteRecord(options.output);
  await writeDives(
    divesIn(logbookWithRecords(folder)).pipe(filter(isDive)),
    options,
    deviceNamer(globals, modelIfGiven(globals)),
  );
}

export const addTo = (program: Command): Command =>
  withOutput(program.command('export').description("write out a logbook's dives, newest first"))
    .argument('<logbook>', 'the folder given to "download --logbook"')
    .action(run);
